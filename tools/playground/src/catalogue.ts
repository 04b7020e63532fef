// The views that the page offers. Each has a file of its name in views/, or in recipes/ and screens/.

export interface Slider {
  /** The library's option. */
  name: string;
  label: string;
  min: number;
  max: number;
  step: number;
  /** Where it stands on a picture whose longer side is so many pixels, until it is moved. */
  start: (side: number) => number;
}

export interface View {
  id: string;
  tab: string;
  title: string;
  about: string;
  /** Its page of the manual, from the repository's root. */
  guide: string;
  /** What it shows until a photo is chosen. */
  sample: string;
  sliders: Slider[];
}

function slider(
  name: string,
  label: string,
  [min, max, step]: number[],
  start: number | Slider["start"],
): Slider {
  const within = (value: number): number => Math.min(max, Math.max(min, Math.round(value)));
  return {
    name,
    label,
    min,
    max,
    step,
    start: (side) => (typeof start === "number" ? start : within(start(side))),
  };
}

export const JOBS: View[] = [
  {
    id: "align",
    tab: "Align",
    title: "Align two photos",
    about:
      "Open two photos of the same thing. It matches their keypoints, and warps the second into the frame of the first.",
    guide: "docs/guides/align.md",
    sample: "Wall",
    sliders: [],
  },
  {
    id: "search",
    tab: "Search",
    title: "Search by photo",
    about:
      "Drop photos here to make a collection. Then open a photo of one of those things, or show it to the camera.",
    guide: "docs/guides/search.md",
    sample: "Boxes",
    sliders: [],
  },
  {
    id: "detect",
    tab: "Detect",
    title: "Train a detector",
    about:
      "Drag a box around every one of your objects, in one photo or several. Train, then try another photo or the camera.",
    guide: "docs/guides/detect.md",
    sample: "Coins",
    sliders: [slider("threshold", "Score threshold", [-1, 1.5, 0.05], 0)],
  },
  {
    id: "classify",
    tab: "Classify",
    title: "Train a classifier",
    about:
      "Give two or more labels a few examples each, from the camera or from files. Train, and it labels whatever you show it.",
    guide: "docs/guides/classify.md",
    sample: "Gravel",
    sliders: [],
  },
  {
    id: "segment",
    tab: "Segment",
    title: "Superpixels",
    about: "Segments that follow the edges, each in its mean colour. Try it with the camera.",
    guide: "docs/guides/segment.md",
    sample: "Coffee",
    sliders: [
      slider("count", "Segments", [20, 4000, 20], 600),
      slider("compactness", "Compactness", [1, 60, 1], 10),
    ],
  },
];

export const PARTS: View[] = [
  {
    id: "mser",
    tab: "Regions",
    title: "Stable regions (MSER)",
    about:
      "Blobs that stand out from their surroundings, such as letters. Dark ones are yellow, and bright ones blue.",
    guide: "packages/mser/README.md",
    sample: "Text",
    sliders: [
      slider("delta", "Delta, in grey levels", [1, 40, 1], 16),
      slider("minPixels", "Smallest area, in pixels", [3, 10000, 1], (side) => (side / 90) ** 2),
      slider("maxArea", "Largest share of the photo", [0.01, 0.75, 0.01], 0.02),
      slider("maxVariation", "Largest variation", [0.05, 2, 0.05], 1),
    ],
  },
  {
    id: "sift",
    tab: "Keypoints",
    title: "Keypoints",
    about:
      "Points that can be found again in another photo, each with its scale and orientation. The covariant detectors can also adapt an ellipse to each.",
    guide: "packages/sift/README.md",
    sample: "Wall",
    sliders: [
      slider("maxFeatures", "Most keypoints", [10, 3000, 10], 250),
      slider("firstOctave", "First octave", [-1, 4, 1], (side) => Math.max(0, Math.log2(side / 500))),
      slider("edgeThreshold", "Edge threshold", [2, 30, 1], 10),
    ],
  },
  {
    id: "hog",
    tab: "Edges",
    title: "Oriented gradients (HOG)",
    about: "Each cell's glyph shows which way its edges run, and how strongly.",
    guide: "packages/hog/README.md",
    sample: "Cameraman",
    sliders: [
      slider("cellSize", "Cell size, in pixels", [8, 128, 1], (side) => side / 42),
      slider("orientations", "Orientations", [2, 21, 1], 9),
    ],
  },
  {
    id: "colours",
    tab: "Colours",
    title: "A palette (k-means)",
    about: "The photo in a few colours, found by clustering its pixels.",
    guide: "packages/ikmeans/README.md",
    sample: "Coffee",
    sliders: [
      slider("k", "Colours", [2, 32, 1], 6),
      slider("maxIterations", "Most iterations", [1, 50, 1], 15),
      slider("seed", "Random seed", [0, 20, 1], 0),
    ],
  },
];

export const VIEWS: View[] = [...JOBS, ...PARTS];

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
    title: "Lay one photo over another",
    about:
      "Give it two photos of the same thing. It matches their details, and moves the second onto the first.",
    sample: "Astronaut",
    sliders: [],
  },
  {
    id: "search",
    tab: "Search",
    title: "Search by photo",
    about:
      "Drop photos here to make a collection. Then open a photo of one of those things, or show it to the camera.",
    sample: "Coffee",
    sliders: [],
  },
  {
    id: "detect",
    tab: "Detect",
    title: "Train a detector",
    about:
      "Drag a box around every one of your objects, in one photo or several. Train, then try another photo or the camera.",
    sample: "Collage",
    sliders: [slider("threshold", "Least score", [-1, 1.5, 0.05], 0)],
  },
  {
    id: "superpixels",
    tab: "Segment",
    title: "Superpixels, by quick shift",
    about: "Small segments that follow the edges, each in its mean colour.",
    sample: "Coffee",
    sliders: [
      slider("maxDistance", "Segment size", [4, 40, 1], 14),
      slider("kernelSize", "Smoothing", [1, 5, 0.5], 2),
      slider("ratio", "Weight of colour", [0.1, 1, 0.05], 0.5),
    ],
  },
];

export const PARTS: View[] = [
  {
    id: "mser",
    tab: "Regions",
    title: "Stable regions, by MSER",
    about:
      "Blobs that stand out from what is around them, such as letters. Dark ones are yellow, and bright ones blue.",
    sample: "Text",
    sliders: [
      slider("delta", "Least contrast", [1, 40, 1], 16),
      slider("minPixels", "Smallest, in pixels", [3, 10000, 1], (side) => (side / 90) ** 2),
      slider("maxArea", "Largest, of the photo", [0.01, 0.75, 0.01], 0.02),
      slider("maxVariation", "Softest outline", [0.05, 2, 0.05], 1),
    ],
  },
  {
    id: "sift",
    tab: "Keypoints",
    title: "Keypoints, by SIFT",
    about: "Points that can be found again in another photo, each with its size and direction.",
    sample: "Astronaut",
    sliders: [
      slider("maxFeatures", "Most points", [10, 3000, 10], 250),
      slider("firstOctave", "Skip fine detail", [-1, 4, 1], (side) => Math.max(0, Math.log2(side / 500))),
      slider("peakThreshold", "Least contrast", [0, 20, 0.5], 1),
      slider("edgeThreshold", "Allow points on edges", [2, 30, 1], 10),
    ],
  },
  {
    id: "hog",
    tab: "Edges",
    title: "Edge directions, by HOG",
    about: "Each cell's star shows which way its edges run, and how strongly.",
    sample: "Cameraman",
    sliders: [
      slider("cellSize", "Cell size, in pixels", [8, 128, 1], (side) => side / 42),
      slider("orientations", "Directions", [2, 21, 1], 9),
    ],
  },
  {
    id: "colours",
    tab: "Colours",
    title: "A palette, by k-means",
    about: "The photo in a few colours, found by clustering its pixels.",
    sample: "Coffee",
    sliders: [
      slider("k", "Colours", [2, 32, 1], 6),
      slider("maxIterations", "Most rounds", [1, 50, 1], 15),
      slider("seed", "Random start", [0, 20, 1], 0),
    ],
  },
];

export const VIEWS: View[] = [...JOBS, ...PARTS];

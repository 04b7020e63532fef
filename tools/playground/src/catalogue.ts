// The views that the page offers. Each has a file of its name in views/.

export interface Slider {
  /** The library's option. */
  name: string;
  label: string;
  min: number;
  max: number;
  step: number;
  value: number;
}

export interface View {
  id: string;
  tab: string;
  title: string;
  about: string;
  sliders: Slider[];
}

function slider(name: string, label: string, min: number, max: number, step: number, value: number): Slider {
  return { name, label, min, max, step, value };
}

export const VIEWS: View[] = [
  {
    id: "mser",
    tab: "Regions",
    title: "MSER regions",
    about:
      "Blobs whose outline holds still as a threshold moves. Dark ones are yellow, and bright ones blue.",
    sliders: [
      slider("delta", "Stable over grey levels", 1, 40, 1, 7),
      slider("minPixels", "Smallest, in pixels", 3, 1000, 1, 60),
      slider("maxArea", "Largest, of the image", 0.01, 0.75, 0.01, 0.1),
      slider("maxVariation", "Most variation", 0.05, 1, 0.05, 0.25),
    ],
  },
  {
    id: "hog",
    tab: "HOG",
    title: "HOG glyphs",
    about: "Each cell's star shows which way its edges run, and how strongly.",
    sliders: [
      slider("cellSize", "Cell size", 8, 48, 1, 14),
      slider("orientations", "Orientations", 2, 21, 1, 9),
    ],
  },
  {
    id: "sift",
    tab: "SIFT",
    title: "SIFT frames",
    about: "Points that can be found again in another photo, each with its size and direction.",
    sliders: [
      slider("peakThreshold", "Least contrast", 0, 20, 0.5, 3),
      slider("edgeThreshold", "Most edge-like", 2, 30, 1, 10),
      slider("levels", "Levels per octave", 1, 6, 1, 3),
      slider("firstOctave", "First octave", -1, 3, 1, 0),
    ],
  },
  {
    id: "superpixels",
    tab: "Superpixels",
    title: "Quick shift superpixels",
    about: "Small segments that follow the edges, each in its mean colour.",
    sliders: [
      slider("maxDistance", "Longest link", 4, 40, 1, 14),
      slider("kernelSize", "Kernel size", 1, 5, 0.5, 2),
      slider("ratio", "Weight of colour", 0.1, 1, 0.05, 0.5),
    ],
  },
  {
    id: "colours",
    tab: "Colours",
    title: "k-means colours",
    about: "The photo in a few colours, found by clustering its pixels.",
    sliders: [
      slider("k", "Colours", 2, 32, 1, 6),
      slider("maxIterations", "Most iterations", 1, 50, 1, 15),
      slider("seed", "Seed", 0, 20, 1, 0),
    ],
  },
];

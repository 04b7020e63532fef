import type { Image, Matrix } from "@vl/core";

/** The typed arrays that a file of numbers can give. */
export type Numbers =
  Int8Array | Uint8Array | Int16Array | Uint16Array | Int32Array | Uint32Array | Float32Array | Float64Array;

/** A path, or a `file:` URL. */
export type PathLike = string | URL;

/** The option that receives a reader's warnings. */
export interface WarningOption {
  /** Hears of what may mislead but does not stop the reading, such as a damaged JPEG. Default: vl's logger. */
  onWarning?: (message: string) => void;
}

/** How an image's bands and transparency are read. */
export interface BandOptions {
  /** Reads only this band or channel, counting from 1. */
  band?: number;
  /** The CSS colour that shows through transparency. Default white. */
  background?: string;
}

/** The options of `readImage`. */
export interface ReadImageOptions extends BandOptions, WarningOption {
  /** Reduces the image so that neither side is longer than this. */
  maxSide?: number;
  /** With `maxSide`, lets a JPEG shrink while it is decoded: several times faster, and a little less exact. Default false. */
  fast?: boolean;
}

/** An upright, opaque image: grey if the file has no colour, else RGB. Signed and 32-bit samples are floats. */
export interface DecodedImage
  extends Required<Image<Uint8Array | Uint16Array | Float32Array | Float64Array>> {
  /** The value of white, such as 255 or 4,095; 1 for floats. */
  maxValue: number;
  /** The file's own size, upright. It differs from the image's if `maxSide` reduced it. */
  original: { width: number; height: number };
}

/** The options of `readVolume`. */
export interface ReadVolumeOptions extends BandOptions, WarningOption {}

/** Grey slices, one after the other. */
export interface DecodedVolume {
  data: DecodedImage["data"];
  dims: [width: number, height: number, depth: number];
}

/** The options of `imageFiles`. */
export interface ImageFilesOptions extends WarningOption {
  /** Globs of files and folders to leave out. One without a slash is matched against each name, at any depth. */
  exclude?: string | readonly string[];
}

/** An image file with its class. */
export interface LabelledFile {
  path: string;
  label: string;
}

/** The options of `labelledFiles`. */
export interface LabelledFilesOptions extends WarningOption {
  /** Which to read of a folder that holds `train/` beside `test/` or `val/`. Default `"train"`, for which an empty class is an error. */
  split?: "train" | "test";
}

/** How to read an array from a file that leaves that in doubt. */
export interface ArrayLayout {
  /** Whether the first full row of a CSV file holds names. Default: judged from its cells. */
  header?: boolean;
  /** Whether its first column holds names. Default: judged from its cells. */
  rowNames?: boolean;
  /** The array to read from a .npz file that has several. */
  array?: string;
}

/** The options of `readArray`. */
export interface ReadArrayOptions extends ArrayLayout, WarningOption {}

/** The options of `readLabelledArray`. */
export interface ReadLabelledArrayOptions extends ReadArrayOptions {
  /** A column by its heading or its number from 1, an array of a .npz file, or another file. Default: judged from the file. */
  labels?: string;
}

/** Vectors with their classes, as `svm` takes them. */
export interface LabelledArray {
  /** One per row. */
  vectors: Matrix<Uint8Array | Float32Array | Float64Array>;
  /** Whole numbers if they all are, and else names. */
  labels: Int32Array | string[];
  /** The headings of the vectors' columns, if the file has them. */
  columnNames?: string[];
}

/** Which annotations to read, and where their photos are. */
export interface AnnotationChoice {
  /** The class to use, by name or number, if there are several. */
  label?: string;
  /** The folder of the photos. Default: beside the annotations, or where labelling tools export them. */
  images?: string;
  /** Which split of a YOLO dataset's YAML file to read. Without a test split, `"test"` reads the validation split. Default `"train"`. */
  split?: "train" | "val" | "test";
}

/** The options of `readAnnotations`. */
export interface ReadAnnotationsOptions extends AnnotationChoice, ReadImageOptions {}

/** In pixels; `x` and `y` are the top left pixel. */
export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

/** A photo with its boxes, as `trainDetector` and `evaluateDetector` take it. */
export interface Example {
  image: DecodedImage;
  /** The objects. A box's `name` is its place in the annotations. */
  boxes: (Box & { name?: string })[];
  /** The boxes that are marked difficult or crowd. */
  ignore: Box[];
  /** The photo's path. */
  name: string;
}

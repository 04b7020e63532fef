// The Segment job is one library's work.
export {
  describeSegments,
  meanImage,
  type Outline as SegmentOutline,
  type Segment,
  type SegmentAsyncOptions,
  type Segmentation,
  type SegmentOptions,
  segmentImage,
  segmentImageAsync,
  segmentOutlines,
} from "@vl/slic";

// Detection: an image becomes octaves of byte planes, any view of an octave becomes cells, and a template slides
// over those.
export { halvePlane, splitChannel } from "../detect/planes";
export { listScoresFrom, packCells, scoreWindows } from "../detect/score";
export { describeView, newAxis } from "../detect/view";

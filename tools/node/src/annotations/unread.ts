// Formats that labelling tools export and that are not read, with the export to choose instead.
import { UnreadFormat } from "./annotation";

interface Unread {
  name: string;
  /** What its start has. */
  sign: RegExp;
  remedy: string;
}

const AS_COCO = "export the labels as COCO";
const UNREAD: Unread[] = [
  {
    name: "VGG Image Annotator's own format",
    sign: /_via_|shape_attributes/,
    remedy: 'choose "Export Annotations (COCO format)"',
  },
  { name: "Create ML JSON", sign: /"coordinates"\s*:\s*\{/, remedy: AS_COCO },
  { name: "Supervisely's JSON", sign: /"classTitle"/, remedy: AS_COCO },
  {
    name: "VoTT's JSON",
    sign: /"assets?"\s*:.*"regions"/s,
    remedy: "export the labels as Pascal VOC or CSV",
  },
  { name: "Labelbox's export", sign: /"data_row"|"Labeled Data"/, remedy: AS_COCO },
  {
    name: "Datumaro's JSON",
    sign: /"dm_format_version"|"categories"\s*:\s*\{\s*"label"/,
    remedy: 'export the labels as "CVAT for images" or COCO',
  },
  { name: "Darwin's JSON", sign: /darwin-json|v7labs/, remedy: AS_COCO },
  { name: "A SageMaker manifest", sign: /"source-ref"/, remedy: "convert it to COCO" },
  {
    name: "A list of COCO detections",
    sign: /^\s*\[\s*\{[^}]*"image_id"[^}]*"score"/,
    remedy: "give the file of the true boxes",
  },
  { name: "JSON Lines", sign: /^\{.*\}\s*\n\{/, remedy: AS_COCO },
  { name: "Label Studio's CSV", sign: /""original_width""/, remedy: "export the project as JSON" },
  { name: "AutoML's CSV", sign: /^(TRAIN|TEST|VALIDATION|UNASSIGNED)\w*,gs:/m, remedy: AS_COCO },
  {
    name: "KITTI's text",
    sign: /^[a-z_]\w*( -?[\d.]+){14,15}\s*$/im,
    remedy: "export the labels as Pascal VOC or YOLO",
  },
  {
    name: "DOTA's text",
    sign: /^([\d.]+ ){8}[a-z][\w-]* \d\s*$/im,
    remedy: "export the labels as YOLO or COCO",
  },
  {
    name: "YOLO's Keras text",
    sign: /^\S+\.(jpe?g|png) \d+(,\d+){4}( |\r?$)/im,
    remedy: "export the labels as YOLO Darknet or COCO",
  },
];
const UNREAD_BINARY: Unread[] = [
  {
    name: "A zip archive or an Excel workbook",
    sign: /\.(zip|xlsx?|ods)$/i,
    remedy: "unpack it, or save the sheet as CSV",
  },
  {
    name: "TFRecord",
    sign: /\.(tf)?records?(-\d+-of-\d+)?$/i,
    remedy: 'export the labels as "TensorFlow Object Detection CSV" or COCO',
  },
  { name: "MATLAB's format", sign: /\.mat$/i, remedy: "save the boxes as CSV of file,x,y,width,height" },
];
const START_LENGTH = 2 ** 16;

function refuse(known: Unread[], text: string): void {
  const found = known.find(({ sign }) => sign.test(text));
  if (found) throw new UnreadFormat(`${found.name} is unsupported; ${found.remedy}`);
}

export function refuseKnownFormat(text: string): void {
  refuse(UNREAD, text.slice(0, START_LENGTH));
}

export function refuseKnownName(path: string): void {
  refuse(UNREAD_BINARY, path);
}

export { correlateFields, packField } from "../structure/correlate";
export { describePlaces, edgeDirections } from "../structure/describe";
export { newField } from "../structure/field";

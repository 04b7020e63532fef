export { decodePgm, type PgmImage } from "./decode";
export { encodePgm } from "./encode";

import { VlError } from "@vl/core";
import {
  type Bytes,
  checkArray,
  checkLength,
  checkMatrix,
  checkObject,
  type ModelFormat,
  ModelReader,
  writeModel,
} from "@vl/core/authoring";
import type { SvmModel } from "./types";

/** Version 2 adds names. A model without any is saved as version 1, which every release reads. */
const FORMAT: ModelFormat = { kind: "svm", version: 2, oldestVersion: 1, sizeCount: 2 };

type Names = Pick<SvmModel, "names" | "columnNames">;

function weightRows(classCount: number): number {
  return classCount === 2 ? 1 : classCount;
}

function shapeFault({ classes, weights }: SvmModel): string | undefined {
  if (classes.length < 2 || classes.some((label, at) => at > 0 && label <= classes[at - 1]))
    return "its classes must be two or more, and ascending";
  return weights.rows === weightRows(classes.length) && weights.cols > 0
    ? undefined
    : `its weights must have ${weightRows(classes.length)} rows for ${classes.length} classes`;
}

function namesFault({ classes, weights, names, columnNames }: SvmModel): string | undefined {
  const isListOf = (list: unknown, length: number): boolean =>
    list === undefined ||
    (Array.isArray(list) && list.length === length && list.every((name) => typeof name === "string"));
  if (!isListOf(names, classes.length) || (names && classes.some((label, at) => label !== at)))
    return "its names must be a string for each class, and those numbered from 0";
  return isListOf(columnNames, weights.cols) ? undefined : "its columnNames must be a string for each column";
}

export function valueFault({ weights, biases }: SvmModel): string | undefined {
  return weights.data.every(Number.isFinite) && biases.every(Number.isFinite)
    ? undefined
    : "its weights and biases must be finite";
}

export function rejectFault(fault: string | undefined): void {
  if (fault) throw new VlError("INVALID_INPUT", `model is not valid: ${fault}.`);
}

/** Checks all but the values, which are too many to read on every call. */
export function checkModel(model: SvmModel): void {
  checkObject("model", model, "the model in a result of svm");
  checkArray("model.classes", model.classes, ["Int32Array"]);
  checkObject("model.weights", model.weights, "{ data, rows, cols }");
  checkMatrix("model.weights", model.weights, [Float32Array]);
  rejectFault(shapeFault(model));
  checkArray("model.biases", model.biases, ["Float32Array"]);
  checkLength("model.biases", model.biases, [model.weights.rows]);
}

/** A model as one versioned, checksummed buffer. */
export function encodeSvm(model: SvmModel): Uint8Array<ArrayBuffer> {
  checkModel(model);
  rejectFault(valueFault(model) ?? namesFault(model));
  const { classes, weights, biases, names, columnNames } = model;
  const sizes = [classes.length, weights.cols];
  const numbers = [classes, biases, weights.data];
  if (!names && !columnNames) return writeModel({ ...FORMAT, version: 1 }, sizes, numbers);
  const text = new TextEncoder().encode(JSON.stringify({ names, columnNames }));
  return writeModel(FORMAT, sizes, [...numbers, Uint32Array.of(text.length), text]);
}

function readNames(reader: ModelReader): Names {
  const [length] = reader.array(Uint32Array, 1);
  const text = new TextDecoder().decode(reader.array(Uint8Array, length));
  const { names, columnNames }: Names = reader.check(() => Object(JSON.parse(text)));
  return { ...(names && { names }), ...(columnNames && { columnNames }) };
}

/** Opens what `encodeSvm` wrote, or throws `INVALID_FILE`. A large model shares `bytes`: leave them unchanged. */
export function decodeSvm(bytes: Bytes): SvmModel {
  const reader = new ModelReader(FORMAT, bytes);
  const [classCount, cols] = reader.sizes;
  const rows = weightRows(classCount);
  const classes = reader.array(Int32Array, classCount);
  const biases = reader.array(Float32Array, rows);
  const weights = { data: reader.array(Float32Array, rows * cols), rows, cols };
  const model = { classes, weights, biases, ...(reader.version > 1 && readNames(reader)) };
  reader.finish();
  const fault = shapeFault(model) ?? valueFault(model) ?? namesFault(model);
  return fault ? reader.refuse(fault) : model;
}

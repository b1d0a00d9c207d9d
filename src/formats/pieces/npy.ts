/** An NPY array in pieces. Any range of cells is one range of bytes, provided that the last axis runs fastest. */
import { SCORE_TYPES, type ScoreArray } from "../../problem/scores.ts";
import { shapeOf, subscriptsOf } from "../../problem/shape.ts";
import { checkNpyLength, readNpyHeader } from "../npy.ts";
import { finiteScore } from "../numerals.ts";
import type { Reading } from "../reading.ts";
import { Irregular, type LargeFile, type Pieces } from "./file.ts";

export function npyPieces(file: LargeFile, reading: Reading): Pieces {
  const header = readNpyHeader(file.read(0, 4096));
  const { dtype, type, itemBytes, littleEndian, dataOffset, valueAt } = header;
  checkNpyLength(header, file.size);
  if (header.order === "F") throw new Irregular("its Fortran order");
  reading.findings.format = "npy";

  function scores(offset: number, count: number): ScoreArray {
    const { buffer } = file.read(dataOffset + offset * itemBytes, count * itemBytes);
    const asStored = dtype === type && littleEndian;
    const values = asStored ? new SCORE_TYPES[type](buffer, 0, count) : new SCORE_TYPES[type](count);
    if (asStored && !type.startsWith("float")) return values;
    const view = new DataView(buffer);
    let i = 0;
    const place = (): string => `cell [${subscriptsOf(shapeOf(header.shape), offset + i).join(", ")}]`;
    for (; i < count; i++) values[i] = finiteScore(asStored ? values[i] : valueAt(view, i * itemBytes), reading, place);
    return values;
  }
  return { axes: header.shape.map((size) => ({ size })), type, scores };
}

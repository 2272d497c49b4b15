import type { Buffers } from "../../gpu/buffers.js";
import { Usage } from "../../gpu/flags.js";
import { Table } from "../../gpu/table.js";
import { DRAW, SPRITE } from "../layouts.js";
import type { Output } from "../../visuals/visual.js";

const NO_DRAW = new Table(DRAW, 1).set("elements", 4);

/** Sprites that a pass appends to, in the buffers `<name>Sprites` and `<name>Draw`. */
export class SpriteList {
  readonly output: Output;

  constructor(buffers: Buffers, name: string, count: number) {
    this.output = { buffers, records: `${name}Sprites`, layout: SPRITE, draws: `${name}Draw` };
    buffers.create(this.output.records, count * SPRITE.bytes, Usage.vertex);
    buffers.create(this.output.draws, DRAW.bytes, Usage.indirect);
  }

  /** It takes effect before the commands that are being recorded. */
  clear(): void {
    this.output.buffers.upload(this.output.draws, NO_DRAW);
  }
}

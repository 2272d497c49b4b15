// Reads back what one of a world's meshes would draw.

import { readAsync } from "../../plugin/gpu/readback.ts";
import { D } from "./stage.js";

/** The arguments of a mesh's draw, and the bytes of its instances or its vertices and indices. */
export async function drawnAsync({ scene, world }, name) {
  const { output } = world.renderer.stage.feeds.get(scene.getMeshByName(name));
  const { buffers, layout, stride = 1 } = output;
  const read = (name, bytes = buffers.get(name).size) => readAsync(buffers.device, buffers.get(name), bytes);
  const [elements, instances] = new Uint32Array(await read(output.draws), 20 * (stride - 1));
  const records = await read(output.records, output.indices ? undefined : instances * layout.bytes);
  return {
    elements,
    instances,
    records,
    words: layout.bytes / 4,
    indices: output.indices && new Uint32Array(await read(output.indices, 4 * elements)),
  };
}

/** The liquid's vertices in spacings, how many separate pieces it is in, and how many of its edges lack a twin. */
export async function liquidMeshAsync(stage) {
  const { records, indices, words } = await drawnAsync(stage, "silt liquid");
  const [floats, shorts] = [new Float32Array(records), new Int16Array(records)];
  const parents = new Map([...indices].map((index) => [index, index]));
  const rootOf = (index) => {
    while (parents.get(index) !== index) index = parents.get(index);
    return index;
  };
  const balances = new Map();
  indices.forEach((from, i) => {
    const to = indices[i % 3 === 2 ? i - 2 : i + 1];
    const [first, second] = [rootOf(from), rootOf(to)];
    parents.set(Math.max(first, second), Math.min(first, second));
    const edge = `${Math.min(from, to)} ${Math.max(from, to)}`;
    balances.set(edge, (balances.get(edge) ?? 0) + Math.sign(to - from));
  });
  return {
    vertices: [...parents.keys()].map((index) => {
      const [x, y, z] = [...floats.subarray(words * index, words * index + 3)].map((value) => value / D);
      return { x, y, z, nx: shorts[2 * words * index + 6] / 32767, nz: shorts[2 * words * index + 8] / 32767 };
    }),
    pieces: new Set([...parents.keys()].map(rootOf)).size,
    openEdges: [...balances.values()].filter(Boolean).length,
  };
}

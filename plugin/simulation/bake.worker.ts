import { bake, finish, type Triangles } from "./bake.js";

onmessage = ({ data }: MessageEvent<Triangles>) => {
  const result = finish(bake(data));
  postMessage(result, { transfer: [result.words.buffer] });
};

/** Binary glTF files by name, gzipped and in base64. */
declare const PACKED_MODELS: Record<string, string | undefined>;

/** Unpacks one of the models at the end of this file. Any other name is taken for the URL of a .glb file. */
export async function findModelAsync(name: string): Promise<Uint8Array | string> {
  const packed = PACKED_MODELS[name];
  if (!packed) return name;
  const gzipped = new Blob([Uint8Array.from(atob(packed), (character) => character.charCodeAt(0))]);
  const stream = gzipped.stream().pipeThrough(new DecompressionStream("gzip"));
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

declare module "*.wgsl" {
  const source: string;
  export default source;
}

declare module "*.worker.js?source" {
  const source: string;
  export default source;
}

declare module "*.wgsl?bilingual" {
  const sources: readonly [glsl: string, wgsl: string];
  export default sources;
}

// The build makes these modules: see tools/worker.js and tools/wgsl. Those of compute shaders have generated types.

declare module "*.worker.js?source" {
  const source: string;
  export default source;
}

declare module "*.wgsl?plain" {
  const source: string;
  export default source;
}

// The build generates these modules: see tools/worker.js and tools/wgsl. Compute shaders are not listed here, since
// tools/wgsl/types.js generates their types.

declare module "*.worker.js?source" {
  const source: string;
  export default source;
}

declare module "*.wgsl?plain" {
  const source: string;
  export default source;
}

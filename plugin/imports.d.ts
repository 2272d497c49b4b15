declare module "*.wgsl" {
  const source: string;
  export default source;
}

declare module "*.worker.js?source" {
  const source: string;
  export default source;
}

declare module "*.wgsl?plain" {
  const source: string;
  export default source;
}

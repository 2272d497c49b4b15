// Translates the shaders in shaders/render from Babylon's WGSL to its GLSL, so that both engines draw with one source.
// It knows only what those shaders use: every `let` and `var` has its type, and `select` chooses between floats.

const TYPES: Record<string, string> = { f32: "float", i32: "int", u32: "uint", bool: "bool" };
const VECTORS: Record<string, string> = { f: "vec", i: "ivec", u: "uvec" };

type Replacer = (...groups: string[]) => string;

const RULES: [RegExp, string | Replacer][] = [
  [/^var \w+: sampler;$/gm, ""],
  [/^var (\w+): texture_2d<f32>;$/gm, "uniform highp sampler2D $1;"],
  [/^(attribute|varying|uniform) (\w+): (\w+);$/gm, "$1 $3 $2;"],
  [/^var<private> (\w+): (\w+);$/gm, "$2 $1;"],
  [/^const (\w+) = ([\d.]+);$/gm, "const float $1 = $2;"],
  [/^@\w+\nfn main\(.*\{$/gm, "void main() {"],
  [
    /^fn (\w+)\((.*)\) -> (\w+) \{$/gm,
    (_, name, inputs, type) => `${type} ${name}(${inputs.replace(/(\w+): (\w+)/g, "$2 $1")}) {`,
  ],
  [/\b(?:let|var) (\w+): (\w+) =/g, "$2 $1 ="],
  [/\b(?:f32|i32|u32)\b/g, (type) => TYPES[type]],
  [/\bvec(\d)([fiu])\b/g, (_, size, kind) => VECTORS[kind] + size],
  [/\bmat(\d)x\1f\b/g, "mat$1"],
  [/\bvertexOutputs\.position\b/g, "gl_Position"],
  [/\bfragmentOutputs\.color\b/g, "gl_FragColor"],
  [/\binput\.position\b/g, "gl_FragCoord"],
  [/\binput\.frontFacing\b/g, "gl_FrontFacing"],
  // In WebGL, Y points up in every render target.
  [/\binternals\.yFactor_/g, "(-1.0)"],
  [/\b(?:vertexInputs|vertexOutputs|fragmentInputs|uniforms|scene|mesh)\./g, ""],
  [/\bselect\(/g, "mix("],
  [/\bdpd([xy])\(/g, "dFd$1("],
  [/\btextureLoad\(/g, "texelFetch("],
  [/\btextureDimensions\((\w+)\)/g, "textureSize($1, 0)"],
  [/\btextureSampleLevel\((\w+), \w+,/g, "textureLod($1,"],
  [/\b(to\w+Space)Vec3\(/g, "$1("],
];

/** A shader in one of Babylon's `ShaderLanguage`s: 0 for GLSL, and 1 for WGSL. */
export function translated(wgsl: string, language: number): string {
  return language === 1
    ? wgsl
    : RULES.reduce((text, [pattern, replacement]) => text.replace(pattern, replacement as Replacer), wgsl);
}

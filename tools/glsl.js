// Translates the shaders in shaders/render from Babylon's WGSL to its GLSL, so that both engines draw with one source.
// It knows only what those shaders use: every `let` and `var` has its type, and `select` chooses between floats.

const TYPES = { f32: "float", i32: "int", u32: "uint", bool: "bool" };
const VECTORS = { f: "vec", i: "ivec", u: "uvec" };

const RULES = [
  [/^var \w+: sampler;$/gm, ""],
  [/^var (\w+): texture_2d<f32>;$/gm, "uniform highp sampler2D $1;"],
  [/^(attribute|varying|uniform) (\w+): (\w+);$/gm, "$1 $3 $2;"],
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
  // WebGL's rows go up the picture in every target.
  [/\binternals\.yFactor_/g, "(-1.0)"],
  [/\b(?:vertexInputs|vertexOutputs|fragmentInputs|uniforms|scene|mesh)\./g, ""],
  [/\bselect\(/g, "mix("],
  [/\btextureLoad\(/g, "texelFetch("],
  [/\btextureDimensions\((\w+)\)/g, "textureSize($1, 0)"],
  [/\btextureSampleLevel\((\w+), \w+,/g, "textureLod($1,"],
  [/\b(to\w+Space)Vec3\(/g, "$1("],
];

export function glslOf(wgsl) {
  const glsl = RULES.reduce((text, [pattern, replacement]) => text.replace(pattern, replacement), wgsl);
  const left = /^.*\b(?:let|var|fn) .*$/m.exec(glsl);
  if (left) throw new Error(`This line cannot be translated to GLSL. Does it name its types?\n${left[0]}`);
  return glsl;
}

// How granular materials look. plugin/render/materials/palette.ts writes a column for each.

var siltPalette: texture_2d<f32>;

// Its linear colour, and the width of its sprites.
fn styleOf(material: f32) -> vec4f {
  return textureLoad(siltPalette, vec2i(i32(material), 0), 0);
}

// Its sparkle, mottling and elongation, and the width of its real grains, or 0 if they are coarse.
fn kindOf(material: f32) -> vec4f {
  return textureLoad(siltPalette, vec2i(i32(material), 1), 0);
}

// Wet or shaded sand is darker and more saturated, since its light has bounced among more grains.
fn dimmed(color: vec3f, shade: f32, wet: f32) -> vec3f {
  return pow(color + 1e-5, vec3f(1.0 + 0.35 * shade + 0.25 * wet)) * (1.0 - 0.4 * shade) * (1.0 - 0.45 * wet);
}

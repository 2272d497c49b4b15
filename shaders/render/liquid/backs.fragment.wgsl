// Writes depth and minus depth. Minimum blending then keeps the nearest and the furthest back face.

varying vDepth: f32;

@fragment
fn main(input: FragmentInputs) -> FragmentOutputs {
  fragmentOutputs.color = vec4f(fragmentInputs.vDepth, -fragmentInputs.vDepth, 0.0, 1.0);
}

// Writes the depth of a front face to one channel, and of a back face to the other. Minimum blending keeps the nearest.

const NO_FACE = 60000.0;

varying vDepth: f32;

@fragment
fn main(input: FragmentInputs) -> FragmentOutputs {
  let front: f32 = select(NO_FACE, fragmentInputs.vDepth, input.frontFacing);
  fragmentOutputs.color = vec4f(front, select(fragmentInputs.vDepth, NO_FACE, input.frontFacing), 0.0, 1.0);
}

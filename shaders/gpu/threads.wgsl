// Every kernel runs in workgroups of this size: a whole number of waves on every GPU.
const WORKGROUP_SIZE = 64u;

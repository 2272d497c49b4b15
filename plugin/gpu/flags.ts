// WebGPU's flag values, by number: the globals that name them do not exist where WebGPU is missing.

export const Usage = {
  mapRead: 0x1,
  copySource: 0x4,
  copyTarget: 0x8,
  index: 0x10,
  vertex: 0x20,
  uniform: 0x40,
  storage: 0x80,
  indirect: 0x100,
  queryResolve: 0x200,
} as const;

export const TextureUsage = { copySource: 0x1, copyTarget: 0x2, sampled: 0x4 } as const;

export const COMPUTE_STAGE = 0x4;
export const MAP_READ = 0x1;

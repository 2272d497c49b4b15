import { max, min, quantile } from "../support/statistics.js";
import code from "./baseline.wgsl?raw";

const PASSES = 10;

/** The milliseconds that one baseline pass takes over these particles, whose positions are in spacings. */
export async function timeBaselineAsync(device, particles) {
  const axes = ["x", "y", "z"];
  // A margin of one cell keeps every walk inside the grid.
  const low = axes.map((axis) => min(particles.map((particle) => particle[axis])) - 2.5);
  const points = particles.map((particle) => axes.map((axis, a) => particle[axis] - low[a]));
  const size = axes.map((_, a) => Math.floor(max(points.map((point) => point[a])) / 2) + 3);
  const cellOf = ([x, y, z]) => Math.floor(x / 2) + size[0] * (Math.floor(y / 2) + size[1] * Math.floor(z / 2));
  points.sort((a, b) => cellOf(a) - cellOf(b));
  const starts = new Uint32Array(size[0] * size[1] * size[2] + 1);
  for (const point of points) starts[cellOf(point) + 1]++;
  for (let cell = 1; cell < starts.length; cell++) starts[cell] += starts[cell - 1];

  const contents = [
    new Uint32Array([...size, points.length]),
    new Float32Array(points.flatMap((point) => [...point, 0])),
    starts,
    new Float32Array(points.length),
  ];
  const buffers = contents.map((data) => {
    const usage = GPUBufferUsage.UNIFORM | GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_DST;
    const buffer = device.createBuffer({ size: data.byteLength, usage });
    device.queue.writeBuffer(buffer, 0, data);
    return buffer;
  });
  const module = device.createShaderModule({ code });
  const pipeline = await device.createComputePipelineAsync({ layout: "auto", compute: { module } });
  const entries = buffers.map((buffer, binding) => ({ binding, resource: { buffer } }));
  const group = device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries });

  const times = [];
  for (let trial = 0; trial < 3; trial++) {
    const encoder = device.createCommandEncoder();
    const pass = encoder.beginComputePass();
    pass.setPipeline(pipeline);
    pass.setBindGroup(0, group);
    for (let i = 0; i < PASSES; i++) pass.dispatchWorkgroups(Math.ceil(points.length / 64));
    pass.end();
    const start = performance.now();
    device.queue.submit([encoder.finish()]);
    await device.queue.onSubmittedWorkDone();
    times.push((performance.now() - start) / PASSES);
  }
  for (const buffer of buffers) buffer.destroy();
  return quantile(times, 0.5);
}

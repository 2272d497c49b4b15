/** In milliseconds. The interval between polls starts short, and grows to this. */
const LONGEST_POLL = 16;

/** Records some commands, and submits them at once. */
export function submit(device: GPUDevice, name: string, record: (encoder: GPUCommandEncoder) => void): void {
  const descriptor = { label: `silt ${name}` };
  const encoder = device.createCommandEncoder(descriptor);
  record(encoder);
  device.queue.submit([encoder.finish(descriptor)]);
}

/**
 * Makes the browser check for work that the GPU has finished. Firefox does that at each submit, and otherwise only
 * every 100 ms (Mozilla bug 1870699). Elsewhere an empty submit does nothing.
 */
export function poll(device: GPUDevice): void {
  device.queue.submit([]);
}

/** Waits for something that the GPU has to finish, and polls meanwhile. */
export async function pollUntilAsync<Result>(device: GPUDevice, finished: Promise<Result>): Promise<Result> {
  let delay = 1;
  const pollAgain = (): void => {
    poll(device);
    timer = setTimeout(pollAgain, (delay = Math.min(delay + 1, LONGEST_POLL)));
  };
  let timer = setTimeout(pollAgain, delay);
  try {
    return await finished;
  } finally {
    clearTimeout(timer);
  }
}

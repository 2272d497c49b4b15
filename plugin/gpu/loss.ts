const listenersByDevice = new WeakMap<GPUDevice, Set<() => void>>();

/** Returns a function that stops listening. A callback on `device.lost` itself would be kept as long as the device. */
export function onDeviceLost(device: GPUDevice, listener: () => void): () => void {
  const listeners = listenersByDevice.get(device) ?? watch(device);
  listeners.add(listener);
  return () => listeners.delete(listener);
}

function watch(device: GPUDevice): Set<() => void> {
  const listeners = new Set<() => void>();
  listenersByDevice.set(device, listeners);
  void device.lost.then(() => {
    listenersByDevice.delete(device);
    // A listener that throws must not stop the rest from being called.
    for (const listener of listeners) queueMicrotask(() => listeners.has(listener) && listener());
  });
  return listeners;
}

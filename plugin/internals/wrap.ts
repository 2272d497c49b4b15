/**
 * Replaces a method of one object, and never of its class. Returns a function that undoes this, and that leaves in place
 * any wrapper that has been put over it since.
 */
export function wrap<Name extends string, Method extends (...args: never[]) => unknown>(
  object: Record<Name, Method>,
  name: Name,
  replace: (original: Method) => Method,
): () => void {
  const [original, wasOwn] = [object[name], Object.hasOwn(object, name)];
  const bound = original.bind(object) as Method;
  let current = replace(bound);
  const wrapper = (object[name] = ((...args) => current(...args)) as Method);
  return () => {
    current = bound;
    if (object[name] !== wrapper) return;
    if (wasOwn) object[name] = original;
    else delete object[name];
  };
}

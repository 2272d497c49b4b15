type Method = (...args: never[]) => unknown;

/**
 * Replaces a method of one object, and never of its class. Returns a function that undoes this, and that leaves in place
 * any wrapper that has been put over it since.
 */
export function wrap<Name extends string, Owner extends Record<Name, Method>>(
  owner: Owner,
  name: Name,
  replace: (original: Owner[Name]) => Owner[Name],
): () => void {
  const [original, wasOwn] = [owner[name], Object.hasOwn(owner, name)];
  const bound = original.bind(owner) as Owner[Name];
  let current = replace(bound);
  const wrapper = (owner[name] = ((...args) => current(...args)) as Owner[Name]);
  return () => {
    current = bound;
    if (owner[name] !== wrapper) return;
    if (wasOwn) owner[name] = original;
    else delete owner[name];
  };
}

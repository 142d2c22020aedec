/** A small cache for what is looked up by a name. */

/** Names come from requests, so there are limits to what is remembered. */
const MOST_NAMES = 256;
const MOST_LENGTH = 200;

export function remembering<Value>(find: (name: string) => Value): (name: string) => Value {
  const known = new Map<string, Value>();
  return (name) => {
    let value = known.get(name);
    if (value !== undefined) return value;
    value = find(name);
    if (known.size >= MOST_NAMES) known.clear();
    if (value !== undefined && name.length <= MOST_LENGTH) known.set(name, value);
    return value;
  };
}

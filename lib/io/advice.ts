/** Spells out the options that a message proposes. */

const MOST_LISTED = 100;

/** A name as a string literal. */
export function literal(name: string): string {
  const text = JSON.stringify(name.length > 200 ? `${name.slice(0, 200)}…` : name);
  return /['\\]/.test(text) ? text : `'${text.slice(1, -1)}'`;
}

/** Names or indices, parted by commas. A very long list loses its middle. */
export function listed(items: readonly (string | number)[]): string {
  if (items.length > MOST_LISTED)
    return `${listed(items.slice(0, 20))}, …, ${listed(items.slice(-2))}`;
  return items.map((item) => (typeof item === "string" ? literal(item) : item)).join(", ");
}

/** How to read only these columns. */
export function columnsAdvice(columns: readonly (string | number)[]): string {
  if (columns.length === 0) return "{ columns } to choose those that hold numbers";
  return `{ columns: [${listed(columns)}] } to read only the numbers`;
}

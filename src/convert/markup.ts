/**
 * The encoding that a document declares in its first characters: by XML's declaration, or by the HTML Standard's
 * prescan.
 */

/** How many bytes the prescan reads. */
export const PRESCAN_BYTES = 1024;

/** A label as it is written, and where. */
export interface Declaration {
  label: string;
  start: number;
  isXml: boolean;
}

/** `head` has a character for each byte or unit. */
export function xmlDeclaration(head: string): Declaration | undefined {
  const [, before, , label] = /^(<\?xml[^>]*?encoding[\0- ]*=[\0- ]*(["']))([^\0- >]*?)\2/.exec(head) ?? [];
  return label && head.includes(">", before.length) ? { label, start: before.length, isXml: true } : undefined;
}

/** One step of "get an attribute": a name, and its value in double quotes, single quotes or none. */
const ATTRIBUTE =
  /[\t\n\f\r /]*(?:>|(=?[^\t\n\f\r />=]*)(?:([\t\n\f\r ]*=[\t\n\f\r ]*)(?:"([^"]*)"?|'([^']*)'?|([^\t\n\f\r >]*)))?)/y;
const TAG = /<(?:(!--)|(meta)(?=[\t\n\f\r /])|\/?([a-z][^\t\n\f\r >]*)|[!/?])/gi;
const CONTENT = /(charset[\t\n\f\r ]*=[\t\n\f\r ]*)(?:"([^"]*)"|'([^']*)'|([^\t\n\f\r ;"'][^\t\n\f\r ;]*))?/i;

type Attributes = Map<string, Omit<Declaration, "isXml">>;

/** The first value of each name, and where the tag ends; undefined if the text ends first. */
function attributesAt(head: string, start: number): [Attributes, number] | undefined {
  const found: Attributes = new Map();
  for (ATTRIBUTE.lastIndex = start; ATTRIBUTE.lastIndex < head.length; ) {
    const at = ATTRIBUTE.lastIndex;
    const [all, name, equals = "", double, single, bare] = ATTRIBUTE.exec(head) as RegExpExecArray;
    if (name === undefined) return [found, ATTRIBUTE.lastIndex];
    const valueStart = at + all.indexOf(name) + name.length + equals.length + Number(bare === undefined);
    if (!found.has(name.toLowerCase()))
      found.set(name.toLowerCase(), { label: double ?? single ?? bare ?? "", start: valueStart });
  }
  return undefined;
}

function labelInMeta(attributes: Attributes): Omit<Declaration, "isXml"> | undefined {
  const content = attributes.get("content");
  if (attributes.has("charset") || !content) return attributes.get("charset");
  const match =
    attributes.get("http-equiv")?.label.toLowerCase() === "content-type" ? CONTENT.exec(content.label) : null;
  const label = match?.[2] ?? match?.[3] ?? match?.[4];
  if (!match || label === undefined) return undefined;
  return { label, start: content.start + match.index + match[1].length + Number(match[4] === undefined) };
}

/** The first `<meta>` whose label `isKnown`. */
export function prescan(head: string, isKnown: (label: string) => boolean): Declaration | undefined {
  for (let at = /<meta/i.test(head) ? 0 : -1; at >= 0; ) {
    TAG.lastIndex = at;
    const match = TAG.exec(head);
    if (!match) break;
    const [, comment, meta, name] = match;
    if (!meta && !name) {
      at = head.indexOf(comment ? "-->" : ">", match.index + 2);
      continue;
    }
    const [attributes, end = -1] = attributesAt(head, TAG.lastIndex) ?? [];
    const found = meta && attributes ? labelInMeta(attributes) : undefined;
    if (found && isKnown(found.label)) return { ...found, isXml: false };
    at = end;
  }
  return undefined;
}

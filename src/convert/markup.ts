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
  const match = /^(<\?xml[^>]*?encoding[\0- ]*=[\0- ]*(["']))([^\0- >]*?)\2/.exec(head);
  if (!match?.[3] || !head.includes(">", match[1].length)) return undefined;
  return { label: match[3], start: match[1].length, isXml: true };
}

/** One step of "get an attribute": a name, and its value in double quotes, single quotes or none. */
const ATTRIBUTE =
  /[\t\n\f\r /]*(?:>|(=?[^\t\n\f\r />=]*)(?:([\t\n\f\r ]*=[\t\n\f\r ]*)(?:"([^"]*)"?|'([^']*)'?|([^\t\n\f\r >]*)))?)/y;
const TAG = /<(?:(!--)|(meta)(?=[\t\n\f\r /])|\/?([a-z][^\t\n\f\r >]*)|[!/?])/gi;
const CONTENT = /(charset[\t\n\f\r ]*=[\t\n\f\r ]*)(?:"([^"]*)"|'([^']*)'|([^\t\n\f\r ;"'][^\t\n\f\r ;]*))?/i;

/** The first value of each attribute that matters in a `<meta>`. */
type Attributes = Record<"charset" | "content" | "http-equiv", Declaration | undefined>;

/** Where the tag ends, or -1 if the text ends first. */
function readAttributes(head: string, start: number, found?: Attributes): number {
  for (ATTRIBUTE.lastIndex = start; ATTRIBUTE.lastIndex < head.length; ) {
    const match = ATTRIBUTE.exec(head) as RegExpExecArray;
    if (match[1] === undefined) return ATTRIBUTE.lastIndex;
    const name = found && match[1].toLowerCase();
    if (!found || (name !== "charset" && name !== "content" && name !== "http-equiv")) continue;
    const opening = match[0].indexOf(match[1]) + name.length + (match[2]?.length ?? 0) + Number(match[5] === undefined);
    found[name] ??= { label: match[3] ?? match[4] ?? match[5] ?? "", start: match.index + opening, isXml: false };
  }
  return -1;
}

function labelInMeta({ charset, content, "http-equiv": pragma }: Attributes): Declaration | undefined {
  if (charset || !content) return charset;
  const match = pragma?.label.toLowerCase() === "content-type" ? CONTENT.exec(content.label) : null;
  const label = match?.[2] ?? match?.[3] ?? match?.[4];
  if (!match || label === undefined) return undefined;
  return { label, start: content.start + match.index + match[1].length + Number(match[4] === undefined), isXml: false };
}

/** The first `<meta>` whose label `isKnown`. */
export function prescan(head: string, isKnown: (label: string) => boolean): Declaration | undefined {
  for (let at = /<meta/i.test(head) ? 0 : -1; at >= 0; ) {
    TAG.lastIndex = at;
    const match = TAG.exec(head);
    if (!match) break;
    const { 1: comment, 2: meta, 3: name } = match;
    if (meta) {
      const attributes: Attributes = { charset: undefined, content: undefined, "http-equiv": undefined };
      at = readAttributes(head, TAG.lastIndex, attributes);
      const found = at < 0 ? undefined : labelInMeta(attributes);
      if (found && isKnown(found.label)) return found;
    } else at = name ? readAttributes(head, TAG.lastIndex) : head.indexOf(comment ? "-->" : ">", match.index + 2);
  }
  return undefined;
}

/**
 * The encoding that a document declares in its first characters: by XML's declaration, or by the HTML Standard's
 * prescan. As in Chromium, nothing counts in a script, a style or a title.
 */

/** A label as it is written, and where. */
export interface Declaration {
  label: string;
  start: number;
}

/** `head` has a character for each byte or unit. */
export function xmlDeclaration(head: string): Declaration | undefined {
  const match = /^(<\?xml[^>]*?encoding[\0- ]*=[\0- ]*(["']))([^\0- >]*?)\2/.exec(head);
  if (!match?.[3] || !head.includes(">", match[1].length)) return undefined;
  return { label: match[3], start: match[1].length };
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
    found[name] ??= { label: match[3] ?? match[4] ?? match[5] ?? "", start: match.index + opening };
  }
  return -1;
}

function labelInMeta({ charset, content, "http-equiv": pragma }: Attributes): Declaration | undefined {
  if (charset || !content) return charset;
  const match = pragma?.label.toLowerCase() === "content-type" ? CONTENT.exec(content.label) : null;
  const label = match?.[2] ?? match?.[3] ?? match?.[4];
  if (!match || label === undefined) return undefined;
  return { label, start: content.start + match.index + match[1].length + Number(match[4] === undefined) };
}

const RAW_TEXT_ENDS = new Map(["script", "style", "title"].map((name) => [name, new RegExp(`</${name}`, "gi")]));

export interface Markup {
  metas: Declaration[];
  /** Comments, scripts and the like. */
  hidden: [start: number, end: number][];
  /** Where the first text outside those begins, or else the end. */
  textStart: number;
}

/** With `isSource`, it may be XHTML or PHP, in which CDATA, `<script/>` and `<?…?>` end elsewhere than in HTML. */
export function scanMarkup(head: string, isSource: boolean): Markup {
  const found: Markup = { metas: [], hidden: [], textStart: head.length };
  const past = (ending: string, from: number): number => {
    const at = head.indexOf(ending, from);
    return at < 0 ? head.length : at + ending.length;
  };
  for (let at = 0; at >= 0 && at < head.length; ) {
    TAG.lastIndex = at;
    const match = TAG.exec(head);
    const start = match?.index ?? head.length;
    if (found.textStart === head.length && /[^\s<]/.test(head.slice(at, start))) found.textStart = at;
    if (!match) break;
    const { 0: opening, 1: comment, 2: meta, 3: name } = match;
    if (meta) {
      const attributes: Attributes = { charset: undefined, content: undefined, "http-equiv": undefined };
      at = readAttributes(head, TAG.lastIndex, attributes);
      const label = at < 0 ? undefined : labelInMeta(attributes);
      if (label) found.metas.push(label);
    } else if (name) {
      at = readAttributes(head, TAG.lastIndex);
      const ending = RAW_TEXT_ENDS.get(opening.slice(1).toLowerCase());
      if (!ending || at < 0 || (isSource && head[at - 2] === "/")) continue;
      ending.lastIndex = at;
      at = ending.exec(head)?.index ?? head.length;
      found.hidden.push([start, at]);
    } else {
      const isData = isSource && head.startsWith("<![CDATA[", start);
      const isCode = isSource && /^<\?(?!xml)/.test(head.slice(start, start + 5));
      at = past(comment ? "-->" : isData ? "]]>" : isCode ? "?>" : ">", start + 2);
      if (comment || isData) found.hidden.push([start, at]);
    }
  }
  return found;
}

// Share links: `#v=1&s=` and then JSON, compressed as zlib and written in base64url.
// The checksum at zlib's end is what tells a cut-off link from a whole one.

/** @import { Snapshot } from "./types.js" */

const VERSION = "1";
const MAX_LINK_CHARACTERS = 64_000;
const MAX_JSON_BYTES = 1_000_000;

/**
 * @param {Snapshot} snapshot
 * @param {boolean} isEmbedded
 * @returns {Promise<string>} The part of the address from `#` on.
 */
export async function writeLink(snapshot, isEmbedded) {
  const packed = new Blob([JSON.stringify(snapshot)]).stream().pipeThrough(new CompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(packed).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  const text = base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  return `#v=${VERSION}${isEmbedded ? "&embed=1" : ""}&s=${text}`;
}

/**
 * @param {string} hash
 * @returns {Promise<Partial<Snapshot>>} Still to be checked.
 */
export async function readLink(hash) {
  if (hash.length > MAX_LINK_CHARACTERS) throw new Error("a link may have at most 64,000 characters");
  const fields = new URLSearchParams(hash.slice(1));
  const version = fields.get("v");
  if (version && version !== VERSION)
    throw new Error("its version is not 1, the only one that this page reads");
  try {
    const snapshot = JSON.parse(await unpack(fields.get("s") ?? ""));
    if (version && snapshot instanceof Object) return snapshot;
  } catch (error) {
    if (error instanceof RangeError) throw error;
  }
  throw new Error("it is cut off or damaged");
}

/** @param {string} text */
async function unpack(text) {
  const bytes = Uint8Array.from(atob(text.replaceAll("-", "+").replaceAll("_", "/")), (byte) =>
    byte.charCodeAt(0),
  );
  const reader = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate")).getReader();
  const parts = [];
  for (let size = 0, part; (part = (await reader.read()).value); parts.push(part)) {
    size += part.length;
    if (size > MAX_JSON_BYTES) throw new RangeError("it unpacks to more than 1 MB");
  }
  return new Blob(parts).text();
}

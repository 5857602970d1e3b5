// The text files in a zip archive, through the browser's own inflater.

/**
 * @param {Blob} archive
 * @param {number} limit The most bytes that one file may unpack to.
 * @returns {Promise<(path: string) => Promise<string>>} It gives "" for a path that is not there.
 */
export async function openZip(archive, limit) {
  const view = new DataView(await archive.arrayBuffer());
  const u16 = (/** @type {number} */ at) => view.getUint16(at, true);
  const u32 = (/** @type {number} */ at) => view.getUint32(at, true);
  let end = view.byteLength - 22;
  while (u32(end) !== 0x06054b50) end--;

  /** @type {Map<string, number>} */
  const entries = new Map();
  for (
    let at = u32(end + 16);
    u32(at) === 0x02014b50;
    at += 46 + u16(at + 28) + u16(at + 30) + u16(at + 32)
  ) {
    entries.set(
      new TextDecoder().decode(new Uint8Array(view.buffer, at + 46, u16(at + 28))).toLowerCase(),
      at,
    );
  }

  return async (path) => {
    const entry = entries.get(path.toLowerCase());
    if (entry === undefined) return "";
    const header = u32(entry + 42);
    const start = header + 30 + u16(header + 26) + u16(header + 28);
    const stored = archive.slice(start, start + u32(entry + 20)).stream();
    const reader = (
      u16(entry + 10) ? stored.pipeThrough(new DecompressionStream("deflate-raw")) : stored
    ).getReader();
    const chunks = [];
    for (let size = 0, next = await reader.read(); !next.done; next = await reader.read()) {
      size += next.value.length;
      if (size > limit) throw new Error(`it unpacks to over ${limit / 1e6} MB`);
      chunks.push(next.value);
    }
    return new Blob(chunks).text();
  };
}

// A shared link's fragment is "v1=" and then the program as JSON, compressed by gzip, in base64url.
// Gzip has a checksum, so a link that was cut or altered is refused, and never read as another program.
import { maxFiles, type Program, readProgram } from "./program";

const version = "v1";

/** The most JSON that a link may unpack to. */
export const maxLinkBytes = 256 * 1024;

/** Base64 adds a third to the JSON, and gzip adds little even if it cannot compress. */
const maxFragmentLength = 2 * maxLinkBytes;

const limits = `${maxFiles} files or ${maxLinkBytes / 1024} KiB`;
const damaged = "This link is damaged. It may have been cut short when it was copied.";

export function isShared(fragment: string): boolean {
  return /^v\d+=/.test(fragment);
}

export async function writeLink(program: Program): Promise<string> {
  const json = new Blob([JSON.stringify(program)]);
  if (json.size > maxLinkBytes || program.files.length > maxFiles) {
    throw new Error(`This program is too large for a link, which holds no more than ${limits}. Download it instead.`);
  }
  const packed = await new Response(json.stream().pipeThrough(new CompressionStream("gzip"))).arrayBuffer();
  const base64 = btoa(Array.from(new Uint8Array(packed), (byte) => String.fromCharCode(byte)).join(""));
  return `${version}=${base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
}

/** Returns a link's program, or throws an Error whose message is for the visitor. */
export async function readLink(fragment: string): Promise<Program> {
  if (!isShared(fragment)) throw new Error(damaged);
  if (!fragment.startsWith(`${version}=`)) throw new Error("This link was made by a newer playground than this one.");
  if (fragment.length > maxFragmentLength) throw new TooLarge();
  let program: Program | undefined;
  try {
    program = readProgram(JSON.parse(await unpack(fragment.slice(version.length + 1))));
  } catch (cause) {
    throw cause instanceof TooLarge ? cause : new Error(damaged, { cause });
  }
  if (!program) throw new Error(damaged);
  if (program.files.length > maxFiles) throw new TooLarge();
  return program;
}

class TooLarge extends Error {
  override message = `This link holds more than ${limits}, so it was not opened.`;
}

/** Gives up as soon as the text passes the limit, since a short link can stand for gigabytes. */
async function unpack(base64url: string): Promise<string> {
  const packed = Uint8Array.from(atob(base64url.replaceAll("-", "+").replaceAll("_", "/")), (byte) => byte.charCodeAt(0));
  // A stream inflates each piece whole, so the pieces are small.
  const pieceBytes = 1024;
  let offset = 0;
  const pieces = new ReadableStream<BufferSource>({
    pull(stream) {
      if (offset < packed.length) stream.enqueue(packed.subarray(offset, offset + pieceBytes));
      else stream.close();
      offset += pieceBytes;
    },
  });
  const reader = pieces.pipeThrough(new DecompressionStream("gzip")).getReader();
  const parts: BlobPart[] = [];
  let size = 0;
  for (;;) {
    const { done, value } = await reader.read();
    if (done) return new Blob(parts).text();
    size += value.length;
    if (size > maxLinkBytes) {
      await reader.cancel();
      throw new TooLarge();
    }
    parts.push(value);
  }
}

import { Readable } from "node:stream";
import { constants, gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { TooLargeError } from "../../src/ingest/read-log.ts";
import { chunked, lines, read, readChunks, record, records, ZSTD_RECORDS, zstdFrame } from "./fixtures.ts";

const all = records(400);
const [A, B] = all;
const withWrongChecksum = (member: Buffer) => Buffer.from(member).fill(1, member.length - 8, member.length - 4);

describe("gzip", () => {
  const packed = gzipSync(lines(all));

  it("that is cut gives all that came before, and one reject", async () => {
    const { texts, rejects } = await read(packed.subarray(0, packed.length >> 1));
    expect(texts.length).toBeGreaterThan(100);
    expect(texts).toEqual(all.slice(0, texts.length));
    expect(rejects).toMatchObject([{ line: texts.length + 1, cause: expect.stringContaining("gzip") }]);
  });

  it("that is cut in its trailer gives every record, and says so", async () => {
    const { texts, rejects } = await read(packed.subarray(0, -3));
    expect(texts).toEqual(all);
    expect(rejects).toMatchObject([{ cause: expect.stringContaining("cut short") }]);
  });

  it("with a wrong checksum gives only the other members", async () => {
    const { texts, rejects } = await read(gzipSync(lines([A])), withWrongChecksum(packed), gzipSync(lines([B])));
    expect(texts).toEqual([A, B]);
    expect(rejects).toMatchObject([{ line: 2, cause: expect.stringMatching(/checksum.*none of the records/) }]);
  });

  it("whose end a crash has filled with zeros gives no record", async () => {
    expect((await read(Buffer.from(packed).fill(0, packed.length - 100))).activities).toEqual([]);
  });

  describe("that is too large to hold", () => {
    const large = gzipSync(lines(Array(18).fill(record(0, "x".repeat(2 ** 20)))), { level: 1 });
    const count = async (parts: Buffer[], isFile: boolean) => {
      const open = () => Readable.from(parts);
      const { activities, rejects } = await readChunks(parts, { readAgain: isFile ? open : undefined });
      return [activities.length, ...rejects.map(({ cause }) => cause)];
    };

    it("is checked by a second reading of a file", async () => {
      const parts = [gzipSync(lines([A])), withWrongChecksum(large), large];
      expect(await count(parts, true)).toEqual([19, expect.stringContaining("none of the records")]);
    });

    it("is passed on from a pipe, and the reject says so", async () => {
      expect(await count([withWrongChecksum(large)], false)).toEqual([
        18,
        expect.stringContaining("may have been altered"),
      ]);
    });
  });

  it("is read on from the member after a cut one, and no record is altered", async () => {
    const next = Array.from({ length: 50 }, (_, n) => record(1000 + n));
    for (let length = packed.length - 1; length > 10; length -= length > packed.length - 12 ? 1 : 97) {
      const cut = packed.subarray(0, length);
      const { texts, rejects } = await readChunks(chunked(Buffer.concat([cut, gzipSync(lines(next))]), [length + 1]));
      expect(texts).toEqual([...(await read(cut)).texts, ...next]);
      expect(rejects).toMatchObject([{ cause: expect.stringContaining("gzip") }]);
    }
  });

  it("that is damaged inside loses that member only", async () => {
    const sound = gzipSync(lines(all.slice(0, 200)), { finishFlush: constants.Z_SYNC_FLUSH });
    const noSuchBlock = Buffer.alloc(100, 0xff);
    const { texts, rejects } = await readChunks([sound, noSuchBlock, gzipSync(lines(all.slice(300)))]);
    expect(texts).toEqual(all.slice(300));
    expect(rejects).toMatchObject([{ cause: expect.stringContaining("damaged") }]);
  });

  it("is read whole when its packed bytes look like a header", async () => {
    expect((await read(gzipSync(packed, { level: 0 }))).texts).toEqual(all);
  });
});

describe("zstd", () => {
  it("is read frame by frame, past frames that are to be skipped, wherever the bytes are cut", async () => {
    const skippable = Buffer.from([0x50, 0x2a, 0x4d, 0x18, 2, 0, 0, 0, 7, 7]);
    const bytes = Buffer.concat([skippable, ZSTD_RECORDS, zstdFrame(""), zstdFrame("\n"), skippable, zstdFrame(A)]);
    for (const size of [7, bytes.length]) {
      expect((await readChunks(chunked(bytes, [size]))).items).toMatchObject([...all, A].map((text) => ({ text })));
    }
  });

  it("that is cut gives its whole blocks, and one reject", async () => {
    const { texts, rejects } = await read(ZSTD_RECORDS.subarray(0, -20));
    expect(texts.length).toBeGreaterThan(100);
    expect(texts).toEqual(all.slice(0, texts.length));
    expect(rejects).toMatchObject([{ cause: expect.stringContaining("zstd data is cut short") }]);
  });

  it("with a wrong checksum gives only the other frames", async () => {
    const { texts, rejects } = await read(zstdFrame(A), ZSTD_RECORDS.subarray(0, -4), Buffer.alloc(4, 1), zstdFrame(B));
    expect(texts).toEqual([A, B]);
    expect(rejects).toMatchObject([{ cause: expect.stringContaining("damaged") }]);
  });

  it("with a very large window is refused, with the way out", async () => {
    const frame = zstdFrame(A).fill(21 << 3, 5, 6);
    expect((await read(frame)).items).toMatchObject([{ cause: expect.stringContaining("zstd -dc") }]);
  });

  it("counts against the limit after decompression", async () => {
    await expect(readChunks([ZSTD_RECORDS], { maxBytes: 100_000 })).rejects.toThrow(TooLargeError);
  });
});

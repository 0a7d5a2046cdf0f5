/// <reference types="@jsquash/avif/emscripten-types.d.ts" />
import avifCodec from '@jsquash/avif/codec/dec/avif_dec.js';
import avifWasm from '@jsquash/avif/codec/dec/avif_dec.wasm';
import jpegCodec from '@jsquash/jpeg/codec/enc/mozjpeg_enc.js';
import jpegWasm from '@jsquash/jpeg/codec/enc/mozjpeg_enc.wasm';
import { defaultOptions } from '@jsquash/jpeg/meta.js';
import webpCodec from '@jsquash/webp/codec/dec/webp_dec.js';
import webpWasm from '@jsquash/webp/codec/dec/webp_dec.wasm';

/** A small file can hold a picture that fills the memory. */
const MAX_PIXELS = 5000 * 5000;
const WHITE = 255;
/** Small decoders know only baseline 4:2:0 with the standard Huffman tables. */
const JPEG_OPTIONS = {
  ...defaultOptions,
  quality: 85,
  baseline: true,
  progressive: false,
  optimize_coding: false,
  auto_subsample: false,
};

/** Each picture gets new codecs, because WebAssembly never gives memory back. */
function start<Codec>(create: (options: object) => Promise<Codec>, wasm: string): Promise<Codec> {
  const quiet = (): void => undefined;
  return create({ wasmBinary: Buffer.from(wasm, 'base64'), print: quiet, printErr: quiet });
}

/** Null for a picture that is damaged or too large. */
export async function toJpeg(picture: {
  format: 'webp' | 'avif';
  bytes: Uint8Array;
}): Promise<Uint8Array | null> {
  const decode = picture.format === 'webp' ? decodeWebp : decodeAvif;
  const image = await decode(Buffer.from(picture.bytes)).catch(() => null);
  if (!image) return null;
  const { data, width, height } = image;
  for (let at = 0; at < data.length; at += 4) {
    const opacity = (data[at + 3] as number) / 255;
    for (let colour = at; opacity < 1 && colour < at + 3; colour += 1)
      data[colour] = (data[colour] as number) * opacity + WHITE * (1 - opacity);
  }
  return (await start(jpegCodec, jpegWasm)).encode(data, width, height, JPEG_OPTIONS);
}

async function decodeAvif(bytes: Buffer<ArrayBuffer>): Promise<ImageData | null> {
  // Each picture and tile declares its size in one of these boxes.
  const sizeBox = Buffer.from('\0\0\0\x14ispe');
  for (let at = bytes.indexOf(sizeBox); at !== -1; at = bytes.indexOf(sizeBox, at + 1))
    if (bytes.readUInt32BE(at + 12) * bytes.readUInt32BE(at + 16) > MAX_PIXELS) return null;
  return (await start(avifCodec, avifWasm)).decode(bytes, 8);
}

async function decodeWebp(bytes: Buffer<ArrayBuffer>): Promise<ImageData | null> {
  if (webpPixels(bytes) > MAX_PIXELS) return null;
  return (await start(webpCodec, webpWasm)).decode(firstFrame(bytes) ?? bytes);
}

function webpPixels(bytes: Buffer): number {
  const kind = bytes.toString('latin1', 12, 16);
  if (kind === 'VP8X') return (bytes.readUIntLE(24, 3) + 1) * (bytes.readUIntLE(27, 3) + 1);
  if (kind === 'VP8 ') return (bytes.readUInt16LE(26) & 0x3fff) * (bytes.readUInt16LE(28) & 0x3fff);
  const bits = bytes.readUInt32LE(21);
  return ((bits & 0x3fff) + 1) * (((bits >> 14) & 0x3fff) + 1);
}

/** The decoder takes no animation, so its first frame is made a file of its own. */
function firstFrame(bytes: Buffer): Buffer<ArrayBuffer> | null {
  for (let at = 12; at + 8 <= bytes.length;) {
    const size = bytes.readUInt32LE(at + 4);
    if (bytes.toString('latin1', at, at + 4) === 'ANMF') {
      const header = Buffer.from('RIFFsizeWEBPVP8X\x0a\0\0\0\x10\0\0\0');
      const dimensions = bytes.subarray(at + 14, at + 20);
      const still = Buffer.concat([header, dimensions, bytes.subarray(at + 24, at + 8 + size)]);
      still.writeUInt32LE(still.length - 8, 4);
      return webpPixels(still) > MAX_PIXELS ? null : still;
    }
    at += 8 + size + (size % 2);
  }
  return null;
}

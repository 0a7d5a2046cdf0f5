/** After decompression. */
export const MAX_XML_BYTES = 100_000_000;

/** An XML document's raw bytes, before decoding. */
export interface XmlBytes {
  bytes: Uint8Array;
  /** The base for relative URLs. */
  url: string | null;
  contentType: string | null;
}

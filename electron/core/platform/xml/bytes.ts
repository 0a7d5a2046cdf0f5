/** After decompression. */
export const MAX_XML_BYTES = 100_000_000;

/** A document as it came, before anything is known about it. */
export interface XmlBytes {
  bytes: Uint8Array;
  /** The base for relative addresses. */
  url: string | null;
  contentType: string | null;
}

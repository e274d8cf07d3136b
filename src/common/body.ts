/** What a request carries: the form engine makes it, and the client sends it. */
export interface Body {
  contentType: string;
  bytes: Buffer;
}

/** How a feature's language writes values. Each of these languages puts the day before the month. */
export interface Locale {
  code: string;
  /** In lower case. */
  yes: string[];
  no: string[];
  /** The headings that a table of fields may have. */
  fieldAndValue: string[];
}

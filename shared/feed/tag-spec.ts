/** How a value is written, and the type that it is read into. */
export interface ValueKinds {
  text: string;
  /** Text whose case means nothing; read in lower case. */
  word: string;
  url: string;
  number: number;
  integer: number;
  seconds: number;
  trueFalse: boolean;
  yesNo: boolean;
  isoDate: string;
  mailDate: string;
}

export type ValueKind = keyof ValueKinds;

/** One element of the `podcast:` namespace. Reading, checking and writing all follow it. */
export interface TagSpec {
  tag: string;
  /** Whether a parent may have several. */
  many?: true;
  /** The kind of its text, which is read into the field `value`. */
  value?: ValueKind;
  attributes?: Readonly<Record<string, ValueKind>>;
  /** Attributes, and `value`, that the namespace requires. */
  required?: readonly string[];
  children?: TagSpecs;
  /** Deprecated, or never adopted. */
  draft?: true;
}

export type TagSpecs = Readonly<Record<string, TagSpec>>;

/** Feeds leave out even what is required, so every field may be absent. */
export type TagOf<Spec> = (Spec extends { value: infer Kind extends ValueKind }
  ? { value?: ValueKinds[Kind] }
  : unknown) &
  (Spec extends { attributes: infer Kinds extends Record<string, ValueKind> }
    ? { -readonly [Name in keyof Kinds]?: ValueKinds[Kinds[Name]] }
    : unknown) &
  (Spec extends { children: infer Children } ? TagsOf<Children> : unknown);

export type TagsOf<Specs> = {
  -readonly [Field in keyof Specs]?: Specs[Field] extends { many: true }
    ? TagOf<Specs[Field]>[]
    : TagOf<Specs[Field]>;
};

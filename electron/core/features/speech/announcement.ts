/** What is said before a file. It goes into recipes, so it does not name this computer's voice. */
export interface Announcement {
  text: string;
  /** The feed's language, such as `de-AT`. Null if the feed names none. */
  language: string | null;
}

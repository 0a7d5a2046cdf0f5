/** The pins that still hold. That of a sent episode ends when the episode is played, or played again. */
export const CURRENT_PINS = `(
  SELECT p.* FROM episode_pins p CROSS JOIN episodes pinned ON pinned.id = p.episode_id
  WHERE NOT p.until_played OR pinned.played_at IS NULL OR pinned.played_at = p.played_before)`;

/** A condition on `episodes`: a played episode that was sent to be heard again can be marked again. */
export const AWAITS_PLAYING = `(played_at IS NULL
  OR played_at IN (SELECT played_before FROM episode_pins WHERE episode_id = episodes.id))`;

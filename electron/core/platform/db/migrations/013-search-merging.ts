/**
 * At `crisismerge` segments FTS5 merges a whole level in one commit, which holds up the main thread.
 * Far above `automerge`, it leaves the work to the merging that goes a little at a time.
 */
export const searchMerging = `
INSERT INTO episode_search (episode_search, rank) VALUES ('automerge', 16), ('crisismerge', 200);
INSERT INTO transcript_search (transcript_search, rank) VALUES ('crisismerge', 200);
`;

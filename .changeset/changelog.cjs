// A changelog entry is a changeset's own words, with no commit hash.
const list = new Intl.ListFormat("en-GB");

module.exports = {
  getReleaseLine: async ({ summary }) => `- ${summary.trim().replaceAll("\n", "\n  ")}`,
  getDependencyReleaseLine: async (_changesets, updated) =>
    updated.length === 0
      ? ""
      : `- It uses ${list.format(updated.map(({ name, newVersion }) => `\`${name}\` ${newVersion}`))}.`,
};

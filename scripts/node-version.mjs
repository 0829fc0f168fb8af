/** What ESLint and Vitest need. The built command line runs on any Node from 20. */
export function nodeVersionProblem(version) {
  const [major, minor] = version.split(".").map(Number);
  if ((major === 20 && minor >= 19) || (major === 22 && minor >= 13) || major >= 24) return null;
  return `This needs Node 20.19+, 22.13+ or 24+, and this is Node ${version}. Install a newer one from https://nodejs.org.`;
}

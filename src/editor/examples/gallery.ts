/** Each is in media/examples, as `<name>.js` and `<name>.rb`. */
export const GALLERY = [
  { name: "skip", title: "The skip", detail: "Removing an element makes the loop miss the next" },
  {
    name: "hidden-skip",
    title: "A right result that hides a skip",
    detail: "It works until two matches are neighbours",
  },
  {
    name: "cached-length",
    title: "A cached length",
    detail: "The array shrinks, the bound does not",
  },
  { name: "reject", title: "How reject! works", detail: "One cursor reads and another writes" },
  {
    name: "listener",
    title: "A listener that removes itself",
    detail: "The change is in another method than the loop",
  },
  { name: "shared-rows", title: "Shared rows", detail: "One array fills every slot of a grid" },
  { name: "leave-one-out", title: "Leave one out", detail: "Slices on both sides of the cursor" },
  { name: "windows", title: "Sliding windows", detail: "Each round reads its neighbours" },
  {
    name: "binary-search",
    title: "A binary search",
    detail: "Three cursors close in on one element",
  },
  {
    name: "accumulator",
    title: "An accumulator",
    detail: "Each round hands its result to the next",
  },
  { name: "off-by-one", title: "Off by one", detail: "The last round reads beyond the end" },
] as const;

export const GALLERY_LANGUAGES = [
  { title: "JavaScript", id: "javascript", extension: "js" },
  { title: "Ruby", id: "ruby", extension: "rb" },
] as const;

export { findSourceFiles } from "../node/walk";

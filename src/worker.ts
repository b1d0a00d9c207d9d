/** The entry of the Worker. */
export { app as default } from "./api/app.ts";

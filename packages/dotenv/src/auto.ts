import { loadExists } from "./index.js";

loadExists();

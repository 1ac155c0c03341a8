/** The default: the best method that Runout has. */
import type { Method } from "./method.ts";
import { template } from "./template.ts";

export const auto: Method = { ...template, name: "auto", title: "Automatic" };

/** Imported first: zod would otherwise try `new Function`, which the content security policy forbids. */
import * as z from "zod";

z.config({ jitless: true });

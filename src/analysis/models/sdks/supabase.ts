import type { Model } from "../model.js";

export const supabase: Model = {
  packages: ["@supabase/supabase-js"],
  majors: { "@supabase/supabase-js": [2] },
  calls: {
    createClient: { holds: [{ from: ["1"], result: ["realtime.apiKey"] }] },
  },
};

import type { Model } from "../model.js";

// State, refs and memos outlive the render that sets them.
export const react: Model = {
  packages: ["react"],
  majors: { react: [18, 19] },
  calls: {
    "Dispatch() ActionDispatch() Component.setState": { stores: ["outside", "0"] },
    "useState useRef useCallback useOptimistic": { stores: ["outside", "0"] },
    useReducer: { stores: ["outside", "0+"] },
    useMemo: { calls: ["0"], stores: ["outside", "result", "1"] },
    "useEffect useLayoutEffect": { defers: "repeatedly" },
    "startTransition TransitionStartFunction()": { calls: ["0"] },
    "createElement cloneElement createContext": { copies: ["0+"] },
  },
};

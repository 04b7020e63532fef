import { asyncResults, results } from "./results";

self.onmessage = async ({ data }) => self.postMessage({ ...results(data), ...(await asyncResults(data)) });

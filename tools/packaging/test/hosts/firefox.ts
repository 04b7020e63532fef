import { spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { scratchFolder } from "@vl/fixtures";

/** A new profile calls home. With the page's server as its only proxy, and no name look-ups, nothing leaves. */
function preferences({ hostname, port }) {
  return {
    "network.proxy.type": 1,
    "network.proxy.http": hostname,
    "network.proxy.http_port": Number(port),
    "network.proxy.ssl": hostname,
    "network.proxy.ssl_port": Number(port),
    "network.proxy.allow_bypass": false,
    "network.proxy.failover_direct": false,
    "network.dns.disabled": true,
    "network.trr.mode": 5,
    "network.captive-portal-service.enabled": false,
    "network.connectivity-service.enabled": false,
    "datareporting.policy.dataSubmissionEnabled": false,
  };
}

/** Opens a page in the system's Firefox, headless, until `outcome` settles. Playwright drives only its own build. */
export async function inFirefox(url, outcome) {
  const profile = scratchFolder();
  const lines = Object.entries(preferences(url)).map(
    ([name, value]) => `user_pref("${name}", ${JSON.stringify(value)});\n`,
  );
  writeFileSync(join(profile, "user.js"), lines.join(""));
  const words = ["--headless", "--no-remote", "--profile", profile, url.href];
  const firefox = spawn(process.env.VL_FIREFOX ?? "firefox-esr", words, {
    env: { ...process.env, HOME: profile },
    stdio: "ignore",
  });
  const exit = once(firefox, "exit").catch((cause) => {
    throw new Error("Firefox is missing. Install Debian's firefox-esr, or set VL_FIREFOX to its path.", {
      cause,
    });
  });
  try {
    const early = exit.then(([status]) => Promise.reject(new Error(`Firefox ended with status ${status}`)));
    return await Promise.race([outcome, early]);
  } finally {
    firefox.kill();
    await exit;
  }
}

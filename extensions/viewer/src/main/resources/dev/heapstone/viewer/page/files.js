// Each channel's files, as bars.
import { get } from "./api.js";
import { bar, bytes, counted, h, heading } from "./dom.js";

const percent = (share) => `${Math.floor(100 * share + 1e-9)}%`;

const summary = (part) =>
  `${counted(part.fileCount, "file", "files")} of ${bytes(part.totalDataLength)}, with ${bytes(part.liveDataLength)} live`;

export async function filesView() {
  const all = await get("maintenance/filesStatistics");
  const channels = Object.values(all.channelStatistics);
  const largest = channels.flatMap((channel) => channel.files).reduce((most, file) => Math.max(most, file.totalDataLength), 1);
  const key = (kind, text) => h("span.key", null, h(`span.${kind}`), text);
  const legend = [key("live", "live"), key("gap", "gaps"), key("threshold", `dissolved below ${percent(all.minimumUseRatio)}`)];
  return [
    heading("Files", summary(all), ...legend),
    ...channels.map((channel) =>
      h(
        "section.channel",
        null,
        h("h2", null, `Channel ${channel.channelIndex} `, h("span.muted", null, summary(channel))),
        channel.files.map((file) => row(file, largest, all.minimumUseRatio)),
      ),
    ),
  ];
}

function row(file, largest, threshold) {
  const share = file.liveDataLength / file.totalDataLength;
  const whole = bar(file.totalDataLength / largest, "gap");
  whole.append(bar(share, "live"), bar(threshold, "threshold"));
  return h(
    "div.file",
    null,
    h("span", null, file.file),
    h("span", { "aria-hidden": "true" }, whole),
    h("span.number", null, `${percent(share)} of ${bytes(file.totalDataLength)}`),
    h("span", null, file.head && h("span.badge", null, "head"), file.needsDissolving && h("span.badge.due", null, "to dissolve")),
  );
}

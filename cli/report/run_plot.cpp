#include "cli/report/run_plot.hpp"

#include "cli/report/page.hpp"
#include "driver/analysis/samples.hpp"

#include <cmath>
#include <sstream>

namespace phasebound::cli {

std::string runPlot(const TransitionSystem& system, const std::optional<upperbound::Bound>& bound,
                    const Witness* witness, const RunFrom& runFrom) {
  const std::vector<Sample> samples = samplesOf(system, bound, witness, runFrom);
  const int greatestSize = static_cast<int>(samples.size()) - 1;
  const bool hasLower = any(samples, [](const Sample& sample) { return sample.lower.has_value(); });
  double highest = 1;
  for (const Sample& sample : samples)
    highest = std::max({highest, sample.cost, sample.bound});
  constexpr int ticks = 4;
  const double unit = std::pow(10, std::floor(std::log10(std::max(highest / ticks, 1.0))));
  const double step = std::ceil(highest / ticks / unit) * unit;
  const auto x = [&](double size) { return 70 + 470 * size / greatestSize; };
  const auto y = [&](double cost) { return 250 - 238 * cost / (step * ticks); };

  std::ostringstream svg;
  svg << "<div><span class=key style='color: var(--c1)'>● costliest run</span>"
      << (bound ? "<span class=key style='color: var(--c0)'>— the bound at its input</span>" : "")
      << (hasLower ? "<span class=key style='color: var(--c2)'>— the lower bound</span>" : "")
      << "</div><svg id=runs class=plot viewBox='0 0 560 292'>\n";
  for (int tick = 0; tick <= ticks; ++tick) {
    const int size = tick * greatestSize / ticks;
    svg << "<line class=grid x1=70 x2=540 y1=" << y(tick * step) << " y2=" << y(tick * step)
        << " /><text text-anchor=end x=64 y=" << y(tick * step) + 4 << " >" << tick * step
        << "</text><text text-anchor=middle y=266 x=" << x(size) << " >" << size << "</text>\n";
  }
  svg << "<text text-anchor=middle x=305 y=286>greatest absolute value of an input</text>\n";
  std::ostringstream line;
  std::ostringstream lower;
  for (int size = 0; size <= greatestSize; ++size) {
    if (const Sample& sample = samples[static_cast<std::size_t>(size)]; sample.cost >= 0) {
      svg << "<circle r=3.5 style='fill: var(--c1)' cx=" << x(size) << " cy=" << y(sample.cost) << " />\n";
      line << x(size) << "," << y(sample.bound) << " ";
      if (sample.lower)
        lower << x(size) << "," << y(*sample.lower) << " ";
    }
  }
  if (bound)
    svg << "<polyline style='stroke: var(--c0)' points='" << line.str() << "'/>\n";
  if (hasLower)
    svg << "<polyline id=lower style='stroke: var(--c2)' points='" << lower.str() << "'/>\n";
  svg << "</svg>\n";
  return svg.str() + (any(samples, &Sample::isCutOff) ? element("p", "Some runs were cut off.") : "");
}

} // namespace phasebound::cli

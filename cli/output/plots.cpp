#include "cli/output/plots.hpp"

#include <cmath>
#include <sstream>

namespace phasebound::cli {
namespace {

constexpr double shortestTime = 0.001;

struct Plot {
  struct Axis {
    std::string label;
    bool isLogarithmic = true;
    double low = 0;
    double high = 1;
  };
  struct Series {
    std::string name;
    std::vector<std::pair<double, double>> points;
  };

  Axis x;
  Axis y;
  std::vector<Series> series;
  /// It has marks and a diagonal in the place of lines.
  bool isScatter = false;
};

std::string numberText(double value) {
  std::ostringstream text;
  text << value;
  return text.str();
}

/// From a power of 10 to another.
Plot::Axis timeAxis(const std::string& label, const std::vector<double>& times) {
  const auto [low, high] = std::ranges::minmax(times.empty() ? std::vector{1.0} : times);
  const double first = std::floor(std::log10(low));
  return {label, true, std::pow(10, first), std::pow(10, std::max(first + 1, std::ceil(std::log10(high))))};
}

Plot cactusOf(const std::vector<Column>& columns) {
  Plot plot{{"programs solved", false}};
  std::vector<double> all;
  for (const Column& column : columns) {
    std::vector<double> times;
    for (const auto& [program, row] : column.rows)
      if (row.grade.isSolved() && row.seconds)
        times.push_back(std::max(*row.seconds, shortestTime));
    std::ranges::sort(times);
    append(all, times);
    plot.x.high = std::max(plot.x.high, static_cast<double>(times.size()));
    plot.series.push_back({column.name, mapped(indices(times.size()), [&](std::size_t i) {
                             return std::pair(static_cast<double>(i + 1), times[i]);
                           })});
  }
  plot.y = timeAxis("seconds", all);
  return plot;
}

Plot scatterOf(const Column& first, const Column& second) {
  Plot plot{.series = {{"both solve"}, {"only " + first.name}, {"only " + second.name}, {"neither"}},
            .isScatter = true};
  std::vector<double> all;
  for (const auto& [program, a] : first.rows) {
    const auto b = second.rows.find(program);
    if (b == second.rows.end() || !a.seconds || !b->second.seconds)
      continue;
    const std::array times{std::max(*a.seconds, shortestTime), std::max(b->second.seconds.value_or(0), shortestTime)};
    plot.series[(a.grade.isSolved() ? 0U : 2U) + (b->second.grade.isSolved() ? 0U : 1U)].points.emplace_back(times[0],
                                                                                                             times[1]);
    append(all, times);
  }
  std::erase_if(plot.series, [](const Plot::Series& each) { return each.points.empty(); });
  plot.x = timeAxis(first.name + ", seconds", all);
  plot.y = timeAxis(second.name + ", seconds", all);
  return plot;
}

std::vector<double> ticksOf(const Plot::Axis& axis) {
  const double unit = std::pow(10, std::floor(std::log10(std::max(axis.high / 2, 1.0))));
  const double step = axis.high / unit > 10 ? 2 * unit : unit;
  std::vector<double> ticks;
  for (int i = 0; ticks.empty() || ticks.back() <= axis.high * 1.001; ++i)
    ticks.push_back(axis.isLogarithmic ? axis.low * std::pow(10, i) : i * step);
  ticks.pop_back();
  return ticks;
}

std::string svgOf(const Plot& plot) {
  // Okabe and Ito's colours, which stay apart for the colour-blind.
  constexpr std::array colours{"#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"};
  constexpr double left = 70;
  constexpr double top = 15;
  constexpr double width = 440;
  constexpr double height = 340;
  constexpr double line = 18;
  const auto share = [](const Plot::Axis& axis, double value) {
    return axis.isLogarithmic ? std::log(value / axis.low) / std::log(axis.high / axis.low) : value / axis.high;
  };
  const auto x = [&](double value) { return left + width * share(plot.x, value); };
  const auto y = [&](double value) { return top + height * (1 - share(plot.y, value)); };
  std::ostringstream svg;
  const auto rule = [&](double x1, double y1, double x2, double y2, const char* colour) {
    svg << "<path d='M" << x1 << ' ' << y1 << 'L' << x2 << ' ' << y2 << "' stroke='" << colour << "'/>\n";
  };
  const auto label = [&](double across, double down, const std::string& text, const char* style) {
    svg << "<text x='" << across << "' y='" << down << "' " << style << '>' << htmlEscaped(printable(text))
        << "</text>\n";
  };
  svg << "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 700 405' font-family='sans-serif' font-size='13'>\n"
         "<rect width='700' height='405' fill='white'/>\n";
  for (const double tick : ticksOf(plot.x)) {
    rule(x(tick), top, x(tick), top + height, "#ddd");
    label(x(tick), top + height + line, numberText(tick), "text-anchor='middle'");
  }
  for (const double tick : ticksOf(plot.y)) {
    rule(left, y(tick), left + width, y(tick), "#ddd");
    label(left - 6, y(tick) + 4, numberText(tick), "text-anchor='end'");
  }
  if (plot.isScatter)
    rule(left, top + height, left + width, top, "#888");
  label(left + width / 2, top + height + 2 * line + 4, plot.x.label, "text-anchor='middle'");
  label(-top - height / 2, line, plot.y.label, "text-anchor='middle' transform='rotate(-90)'");
  for (std::size_t i = 0; i < plot.series.size(); ++i) {
    const char* colour = colours.at(i % colours.size());
    const double row = top + line * static_cast<double>(i + 1);
    svg << "<g fill='" << colour << "'>\n";
    label(left + width + line, row, plot.series[i].name, "");
    svg << (plot.isScatter ? ""
                           : std::string("<polyline fill='none' stroke-width='2' stroke='") + colour + "' points='");
    for (const auto& [across, up] : plot.series[i].points)
      svg << (plot.isScatter ? "<circle r='3' fill-opacity='.7' cx='" : "") << x(across)
          << (plot.isScatter ? "' cy='" : ",") << y(up) << (plot.isScatter ? "'/>\n" : " ");
    svg << (plot.isScatter ? "" : "'/>\n") << "</g>\n";
  }
  return svg.str() + "</svg>\n";
}

std::string pgfplotsOf(const Plot& plot) {
  std::ostringstream text;
  text << "\\begin{tikzpicture}\n\\begin{axis}[grid=major, legend pos=outer north east, legend cell align=left";
  for (const auto& [name, axis] : {std::pair('x', &plot.x), std::pair('y', &plot.y)})
    text << ",\n  " << name << "label={" << latexEscaped(axis->label) << "}, " << name << "min=" << axis->low << ", "
         << name << "max=" << axis->high << ", " << name << "mode=" << (axis->isLogarithmic ? "log" : "normal");
  text << "]\n";
  for (const auto& [name, points] : plot.series) {
    if (points.empty())
      continue;
    text << "\\addplot+[" << (plot.isScatter ? "only marks" : "mark=none, thick") << "] coordinates {";
    for (const auto& [across, up] : points)
      text << '(' << across << ',' << up << ")\n";
    text << "};\n\\addlegendentry{" << latexEscaped(name) << "}\n";
  }
  if (plot.isScatter)
    text << "\\addplot[gray, forget plot] coordinates {(" << plot.x.low << ',' << plot.x.low << ") (" << plot.x.high
         << ',' << plot.x.high << ")};\n";
  return latexDocument(text.str() + "\\end{axis}\n\\end{tikzpicture}\n",
                       "\\usepackage{pgfplots}\\pgfplotsset{compat=1.16}");
}

} // namespace

std::map<std::string, std::string> plotsOf(const Results& results) {
  const auto timed = filtered(results.columns, [](const Column& column) { return timesOf(column).has_value(); });
  std::map<std::string, std::string> files;
  for (std::size_t i = 0; i < timed.size(); ++i) {
    const Plot plot = i == 0 ? cactusOf(timed) : scatterOf(timed[0], timed[i]);
    const std::string name = i == 0 ? "cactus" : "scatter-" + std::to_string(i + 1);
    files[name + ".svg"] = svgOf(plot);
    files[name + ".tex"] = pgfplotsOf(plot);
  }
  return files;
}

} // namespace phasebound::cli

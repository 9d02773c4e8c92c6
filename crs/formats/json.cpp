#include "crs/formats/json.hpp"

#include "frontend/formats/json.hpp"

namespace phasebound::crs {
namespace {

const JsonShape& shape() {
  static const JsonShape relations{.schema = "phasebound.relations/1",
                                   .locationsKey = "relations",
                                   .edgesKey = "equations",
                                   .sourceKey = "relation"};
  return relations;
}

} // namespace

bool holdsRelations(const Source& source) {
  return jsonSchemaOf(source).starts_with("phasebound.relations/");
}

CostRelations readRelationsJson(const Source& source) {
  JsonDocument document = readJsonDocument(source, shape());
  CostRelations result = asRelations(std::move(document.system));
  for (std::size_t i = 0; i < result.relations.size(); ++i) {
    result.relations[i].outputs = document.outputs[i];
    sortUnique(result.relations[i].outputs);
  }
  // What only calls itself flat is read as any other cost relations are.
  result.form = document.form == "flat" && areFlat(result) ? Form::flat : Form::nested;
  return result;
}

Written writeRelationsJson(const CostRelations& relations) {
  return {writeJsonDocument({asSystem(relations), mapped(relations.relations, &Relation::outputs),
                             relations.form == Form::flat ? "flat" : "nested"},
                            shape())};
}

} // namespace phasebound::crs

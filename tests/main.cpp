#define BOOST_TEST_MODULE phasebound
#include <boost/test/unit_test.hpp>

#include <cstdlib>

/// Each stage then checks the invariants of what it has made, also in the programs that the tests start.
struct StageChecks {
  StageChecks() { setenv("PHASEBOUND_CHECK_STAGES", "1", 1); }
};

BOOST_TEST_GLOBAL_FIXTURE(StageChecks);

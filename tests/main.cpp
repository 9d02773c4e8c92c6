#define BOOST_TEST_MODULE phasebound
#include <boost/test/unit_test.hpp>

# Finds QGIS's core library and the Qt that it was built with. Set CMAKE_PREFIX_PATH for a QGIS
# outside the usual places, and QGIS_QT_MAJOR where the library's own needs cannot be read.
# Gives the target QGIS::Core, and QGIS_VERSION, QGIS_VERSION_INT, QGIS_QT_MAJOR and QGIS_PREFIX.
find_path(QGIS_INCLUDE_DIR qgsconfig.h PATH_SUFFIXES qgis)
find_library(QGIS_CORE_LIBRARY qgis_core)
include(FindPackageHandleStandardArgs)
find_package_handle_standard_args(QGIS REQUIRED_VARS QGIS_CORE_LIBRARY QGIS_INCLUDE_DIR)
if(NOT QGIS_FOUND)
  return()
endif()

file(STRINGS ${QGIS_INCLUDE_DIR}/qgsconfig.h version_line REGEX "^#define _QGIS_VERSION_INT")
string(REGEX MATCH "[0-9]+$" QGIS_VERSION_INT "${version_line}")
math(EXPR major "${QGIS_VERSION_INT} / 10000")
math(EXPR minor "${QGIS_VERSION_INT} / 100 % 100")
math(EXPR patch "${QGIS_VERSION_INT} % 100")
set(QGIS_VERSION ${major}.${minor}.${patch})
if(QGIS_VERSION VERSION_LESS 3.22)
  message(FATAL_ERROR "QGIS ${QGIS_VERSION} is too old: install 3.22 or later.")
endif()
string(REGEX REPLACE "/include(/qgis)?/?$" "" QGIS_PREFIX "${QGIS_INCLUDE_DIR}")

if(NOT QGIS_QT_MAJOR)
  # No header tells the Qt version, but the library names the Qt libraries that it needs.
  file(STRINGS ${QGIS_CORE_LIBRARY} qt_library REGEX "Qt[56]Core\\.|QtCore.framework/Versions/" LIMIT_COUNT 1)
  if(qt_library MATCHES "Qt6Core|Versions/A" OR major GREATER_EQUAL 4)
    set(QGIS_QT_MAJOR 6 CACHE STRING "The Qt that QGIS was built with")
  elseif(qt_library)
    set(QGIS_QT_MAJOR 5 CACHE STRING "The Qt that QGIS was built with")
  else()
    message(FATAL_ERROR "Cannot tell which Qt QGIS uses: pass -DQGIS_QT_MAJOR=5 or 6.")
  endif()
endif()

set(qt_parts Core Gui Widgets Xml Network)
if(QGIS_QT_MAJOR EQUAL 6)
  list(APPEND qt_parts Core5Compat)
endif()
find_package(Qt${QGIS_QT_MAJOR} REQUIRED COMPONENTS ${qt_parts})
list(TRANSFORM qt_parts PREPEND Qt${QGIS_QT_MAJOR}::)

add_library(QGIS::Core UNKNOWN IMPORTED)
set_target_properties(QGIS::Core PROPERTIES
  IMPORTED_LOCATION ${QGIS_CORE_LIBRARY}
  INTERFACE_INCLUDE_DIRECTORIES ${QGIS_INCLUDE_DIR}
  INTERFACE_LINK_LIBRARIES "${qt_parts}")
if(MSVC)
  set_property(TARGET QGIS::Core PROPERTY INTERFACE_COMPILE_DEFINITIONS _USE_MATH_DEFINES NOMINMAX)
else()
  # QGIS's headers are too long for GCC to judge indentation; clang-tidy does that.
  set_property(TARGET QGIS::Core PROPERTY INTERFACE_COMPILE_OPTIONS -Wno-misleading-indentation)
endif()

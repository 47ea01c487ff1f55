include(CMakePackageConfigHelpers)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/Riposte)
install(TARGETS riposte-core EXPORT RiposteTargets)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/core/include/ TYPE INCLUDE)
install(EXPORT RiposteTargets NAMESPACE riposte:: DESTINATION ${package_dir})
write_basic_package_version_file(RiposteConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES RiposteConfig.cmake ${CMAKE_CURRENT_BINARY_DIR}/RiposteConfigVersion.cmake
  DESTINATION ${package_dir})

install(DIRECTORY ../games DESTINATION ${CMAKE_INSTALL_DATADIR}/riposte)
set(manual_dir ${CMAKE_INSTALL_DATAROOTDIR}/doc/riposte)
install(FILES ${PROJECT_SOURCE_DIR}/README.md DESTINATION ${manual_dir} OPTIONAL)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs DESTINATION ${manual_dir})
install(FILES copyright DESTINATION ${manual_dir})

if(RIPOSTE_BUILD_CLI)
  install(TARGETS riposte-cli)
  install(FILES riposte-cli.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
endif()
if(RIPOSTE_BUILD_WINDOW)
  install(TARGETS riposte)
  install(FILES riposte.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
  install(FILES riposte.desktop DESTINATION ${CMAKE_INSTALL_DATAROOTDIR}/applications)
  install(FILES riposte.xml DESTINATION ${CMAKE_INSTALL_DATAROOTDIR}/mime/packages)
  install(FILES ../icons/riposte.svg
    DESTINATION ${CMAKE_INSTALL_DATAROOTDIR}/icons/hicolor/scalable/apps)
  # Qt loads these at run time, so dpkg-shlibdeps cannot see them.
  set(CPACK_DEBIAN_PACKAGE_DEPENDS "qt6-qpa-plugins, fonts-dejavu-core")
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "hicolor-icon-theme, shared-mime-info")
endif()

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME riposte)
set(CPACK_PACKAGE_CONTACT "Riposte maintainers")
set(CPACK_PACKAGE_DESCRIPTION
  "Riposte computes best responses and Bayes-Nash equilibria of auctions,
contests and bargaining games with continuous types and actions. It has a
window, a command line and a C++ library.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_PACKAGE_DIRECTORY ${PROJECT_BINARY_DIR})
include(CPack)

# cmake --install, and the .deb and .tar.gz that cpack makes of the same files.
include(GNUInstallDirs)

install(TARGETS relata)
install(FILES LICENSE README.md TYPE DOC)
install(DIRECTORY docs TYPE DOC)

# The binary describes its own commands, so these cannot fall behind it.
function(relata_install_generated kind name destination)
  set(file ${PROJECT_BINARY_DIR}/generated/${name})
  add_custom_command(OUTPUT ${file} COMMAND relata generate ${kind} > ${file} DEPENDS relata)
  add_custom_target(relata_${kind} ALL DEPENDS ${file})
  install(FILES ${file} DESTINATION ${CMAKE_INSTALL_DATADIR}/${destination})
endfunction()
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/generated)
relata_install_generated(man relata.1 man/man1)
relata_install_generated(bash relata bash-completion/completions)
relata_install_generated(zsh _relata zsh/vendor-completions)
relata_install_generated(fish relata.fish fish/vendor_completions.d)

# The notices of the libraries that are compiled in, where Debian keeps them.
foreach(library tree-sitter fmt cli11 tomlplusplus)
  install(FILES /usr/share/doc/lib${library}-dev/copyright
          DESTINATION ${CMAKE_INSTALL_DOCDIR}/licenses RENAME ${library} OPTIONAL)
endforeach()
install(FILES /usr/share/doc/nlohmann-json3-dev/copyright
        DESTINATION ${CMAKE_INSTALL_DOCDIR}/licenses RENAME nlohmann-json OPTIONAL)

set(CPACK_GENERATOR TGZ)
find_program(DPKG_SHLIBDEPS dpkg-shlibdeps)
if(DPKG_SHLIBDEPS)
  list(APPEND CPACK_GENERATOR DEB)
endif()
set(CPACK_PACKAGE_CONTACT "The Relata authors")
set(CPACK_PACKAGE_FILE_NAME
    relata-${PROJECT_VERSION}-${CMAKE_SYSTEM_NAME}-${CMAKE_SYSTEM_PROCESSOR})
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
    "Finds mistakes in Scheme and Racket files, runs their queries and tests, and serves editors.")
set(CPACK_DEBIAN_PACKAGE_SECTION devel)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
include(CPack)

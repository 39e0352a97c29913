// The rows of `knownVersions`. tests/differential/fingerprints.cpp prints the numbers.
{"faster-minikanren", Dialect::Faster,
 "523f66cc688d0732 885b3285f30ef5c2 5f8ba42679e2db41 f9bf0d4d7d588341 bce5877ee9cbac1c "
 "a12627b8d95318f8 a2e98efe36639ee9 7934d764604107a1 13719f90a5c83dc4 f308be4a64226913 "
 "fb6bf4daf4de0418 31471e8bb8faa489 d342098fc236f98c d419298d03b79393 f1ce0d115997791f "
 "94c1274460a3bf25 "},
{"faster-minikanren, for Racket", Dialect::Faster,
 "f7d5e4d619bbfca4 885b3285f30ef5c2 5f8ba42679e2db41 2dcc23a479047705 f3a04c4d7060bd62 "
 "94c1274460a3bf25 7934d764604107a1 a2e98efe36639ee9 2b329c6fa411ba50 38c56c94e77114b2 "
 "1ca993ff5cf05e20 1e03f68e7866d4d4 e12e0dee21513c03 7a0c8365036c4e0d a12627b8d95318f8 "
 "bce5877ee9cbac1c "},
{"The Reasoned Schemer, second edition", Dialect::Trs2,
 "2944c43b8a4d61f1 77300b9f7632cc56 184567d5b0c221b6 75d3ecdfda13ad65 14bfdf271f6fce0f "
 "cf6e8b9fd06c2640 0dc91600a1846ff1 0c77ab1f382c6909 e9b9c948461835e1 b906da0a2445e6fd "
 "d09adb0342b81610 505d9b366bf8019f 0756b5197a8b3a6d ec2372e0032a87ba aea85316f9f81495 "
 "3d367e8fd474aa4d e8a9089272e09086 38ca73b369d67d72 5e699c83f6657304 a1900ff16612ff9d "},
{"The Reasoned Schemer, first edition", Dialect::Trs1,
 "77643ac4628c2d48 1c07f210b401804f 5d3a06817b195038 dbb94d50ef112004 a220864a016df117 "
 "d837346ce30378c7 fac38b31d098ba49 2015cb3d3dbec71c 42561ff7456ad9b8 1d085c41a00d4ff2 "
 "b302981ecd414637 d5d3df5c6e6b8b1f 21fcdba18b2ecd1d 965fb098b644a4b6 0a21e3870dbb36c6 "
 "2eaaf2259563b990 546bee8919f6bc9a "},
{"miniKanren-with-symbolic-constraints", Dialect::Faster,
 "5f6133910eb48c02 10fce1ceb90d3ec2 e130d497ef5dafbb 407a78a953c8a9aa 432cbf849d1bc94d "
 "7312e892fcd80ce7 f1889e9f9a59961b 4ef81605c7d3f921 0f6f78debb5fca2c cea21377bffd96ec "},
{"miniKanren-with-symbolic-constraints, for Racket", Dialect::Faster,
 "cdae4daa006f2cee 10fce1ceb90d3ec2 e130d497ef5dafbb 874ac4cfb3072a0e 9d71864e054b48d1 "
 "4ef81605c7d3f921 0f6f78debb5fca2c f1889e9f9a59961b 7ff4a3e9cdb82654 26fe038ba07b6bf7 "},
{"Racket-miniKanren", Dialect::Faster,
 "35e0889d135fc797 b8e0a589ad522113 7aac5651f1962229 b80bb55d295d3514 592d6bf2d2c15809 "
 "3b37d29c17a4478a fe785cbe1e2fc5db 934c8dedb691c76a 0e3556d980797b14 46e25ddbc3c20bdc "},
{"miniKanren/miniKanren", Dialect::Faster,
 "f42ac04c7a94b205 1f75ba6e8f20c7ac f803fb246db75424 afc347838ab873ed 1db12a41200ffa8e "
 "99abe3820b85e5df e00fc8b6de5f6a02 5c90605c7e87e5de 13b359f26d8f7805 434d144d3fbd6f82 "},
{"the miniKanren of meta-interp", Dialect::Faster,
 "499325297928d9f8 32959671838c731d 2a1be85eed9a53b5 9a8a222284443acb da3635e132996a5d "
 "08ab56bfe4de2804 8c3c394dddd6cda2 3fd6c5759a90d3ee f0254292393369ab 5e0f8f973a32bec5 "},
{"simple-miniKanren", Dialect::Faster,
 "cfbd7b04437994c5 a2cf2e5b4916f421 73930aa3e2462ef8 0a78a1034d2c5131 345658a9652acc6d "
 "9c2dffdbb410de35 47cef54938bce060 1b8c56ca4e0219b5 1659d74d2cd56705 57bcc48f1df29eb3 "},
{"an early faster-minikanren", Dialect::Faster,
 "2e71252aa36343aa c5ce4dff17a1eb82 cce3e61899a0b33e 22f8255a01f3e4dd d73b60febe7a01f5 "
 "a99702f4d9db8b08 e9420ce54330d119 03402e03984ea288 "},
{"an early faster-minikanren, for Racket", Dialect::Faster,
 "f707103900da85df c5ce4dff17a1eb82 cce3e61899a0b33e f726920b5ce71f30 bd500d878bfba332 "
 "d36659da813c7ca2 ce98da0c657942e0 dc4198456e018db2 "},
{"The Reasoned Schemer, first edition, a variant", Dialect::Trs1,
 "420f834be2c43d18 b5a3e04e7248a051 519a423b9cc764cf 6078f1d85e63a948 2015cb3d3dbec71c "
 "42561ff7456ad9b8 7bed182185cbb7ff a85f17d1a3a9ed00 b7f650fcccae59a5 234793aeaae2cb81 "
 "846b3861746f3ba8 e64a2b9a3f96d7e3 be7c072dc82a6e9e 671684e227a85c88 "},
// faster-minikanren's matche.scm, and two earlier versions that differ only in how they refuse a use.
{"matche", Dialect::Faster, "7067a26262e4144e d488955b68d3bb45 dca9ababe9b2ac14 "},
{"matche", Dialect::Trs2, "7067a26262e4144e d488955b68d3bb45 dca9ababe9b2ac14 "},
{"matche", Dialect::Trs1, "7067a26262e4144e d488955b68d3bb45 dca9ababe9b2ac14 "},

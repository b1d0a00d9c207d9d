/** Made-up sheets in many languages and trades, with what each means. The meanings are model-labelled. */
export const SHEETS_FROM_ABROAD = {
  "Polish: stock and orders at the edges": {
    text: "Magazyn;Sklep 1;Sklep 2;Sklep 3;Zapas\nŁódź;4,5;6;8;30\nKraków;7;3,5;5;45\nZamówienie;20;25;30;",
    means: { scores: "4.5 6 8 / 7 3.5 5", most: "30 45 / 20 25 30" },
  },
  "Turkish: margins that do not balance": {
    text: "Fabrika,Ankara,İzmir,Bursa,Kapasite\nF1,12,15,9,500\nF2,14,11,10,400\nF3,9,13,16,300\nTalep,350,420,280,",
    asks: "margins",
    options: { margins: "both" },
    means: { scores: "12 15 9 / 14 11 10 / 9 13 16", most: "500 400 300 / 350 420 280" },
  },
  "Indonesian: margins that do not balance, in no known words": {
    text: "Gudang,Toko A,Toko B,Toko C,Persediaan\nG1,5,8,6,120\nG2,7,4,9,80\nKebutuhan,60,70,50,",
    means: { scores: "5 8 6 / 7 4 9", most: "120 80 / 60 70 50" },
  },
  "Korean: margins with their sum": {
    text: "공장,서울,부산,대구,공급량\n가,4,6,9,10\n나,5,3,7,15\n수요량,8,9,8,25",
    means: { scores: "4 6 9 / 5 3 7", most: "10 15 / 8 9 8" },
  },
  "Greek: an age beside the marks": {
    text: "Όνομα,Ηλικία,Ταμείο,Αποθήκη,Κουζίνα\nΑ1,34,7,5,9\nΑ2,51,6,8,4\nΑ3,27,9,3,6",
    asks: "ignore",
    options: { ignore: "Ηλικία" },
    means: { scores: "7 5 9 / 6 8 4 / 9 3 6" },
  },
  "Finnish: a staff number before the name": {
    text: "Henkilönro;Nimi;Aamu;Ilta;Yö\n40213;H1;3;1;2\n40877;H2;1;2;3\n41002;H3;2;3;1",
    means: { scores: "3 1 2 / 1 2 3 / 2 3 1" },
  },
  "Hungarian: a last row of heads needed": {
    text: "Név,Konyha,Pult,Terasz\nN1,3,5,2\nN2,4,1,5\nN3,2,4,3\nN4,5,2,1\nN5,1,3,4\nLétszám,2,2,1",
    means: { scores: "3 5 2 / 4 1 5 / 2 4 3 / 5 2 1 / 1 3 4", most: "/ 2 2 1" },
  },
  "Swedish: a first row of places": {
    text: "Elev,Slöjd,Musik,Bild\nAntal platser,2,1,2\nE1,9,5,7\nE2,4,8,5\nE3,6,4,9\nE4,5,7,8\nE5,8,6,4",
    means: { scores: "9 5 7 / 4 8 5 / 6 4 9 / 5 7 8 / 8 6 4", most: "/ 2 1 2" },
  },
  "Czech: choices by their ordinals": {
    text: "Žák;1. volba;2. volba;3. volba\nZ1;Šachy;Keramika;Florbal\nZ2;Florbal;Šachy;Keramika\nZ3;Šachy;Florbal;",
    means: { rows: "Z1|Z2|Z3", columns: "Šachy|Keramika|Florbal", scores: "1 2 3 / 2 3 1 / 1 - 2" },
  },
  "Japanese: a form of wishes": {
    text: "タイムスタンプ,学籍番号,氏名,第1希望,第2希望\n2026/04/01 9:00:01,2601,甲,物理,化学\n2026/04/01 9:02:11,2602,乙,化学,生物\n2026/04/01 9:05:40,2603,丙,生物,物理",
    means: { columns: "物理|化学|生物", scores: "1 2 - / - 1 2 / 2 - 1" },
  },
  "Arabic: choices in words": {
    text: "الطالب,الرغبة الأولى,الرغبة الثانية\nط1,طب,هندسة\nط2,هندسة,حقوق\nط3,حقوق,طب",
    asks: "layout",
    options: { layout: "choices" },
    means: { scores: "1 2 - / - 1 2 / 2 - 1" },
  },
  "Italian: choices with the last first": {
    text: "Alunno,Terza scelta,Seconda scelta,Prima scelta\nA1,Coro,Teatro,Scacchi\nA2,Scacchi,Coro,Teatro\nA3,Teatro,Scacchi,Coro",
    means: { columns: "Scacchi|Teatro|Coro", scores: "1 2 3 / 3 1 2 / 2 3 1" },
  },
  "choices and a column of what to avoid": {
    text: "Camper,Top pick,Backup,Please not\nC1,Canoe,Rope,Craft\nC2,Rope,Craft,Canoe\nC3,Craft,Canoe,Rope",
    asks: "score",
    options: { score: "Top pick,Backup" },
    means: { scores: "1 2 - / - 1 2 / 2 - 1" },
  },
  "choices beside last year's club": {
    text: "Pupil,Club last year,Wish 1,Wish 2\nP1,Golf,Art,Band\nP2,Art,Band,Golf\nP3,Band,Golf,Art",
    means: { columns: "Art|Band|Golf", scores: "1 2 - / - 1 2 / 2 - 1" },
  },
  "a ranking in one cell, with arrows": {
    text: "Resident,Order of rotations\nR1,ICU > ER > Peds\nR2,ER > Peds > ICU\nR3,Peds > ICU > ER",
    means: { columns: "ICU|ER|Peds", scores: "1 2 3 / 3 1 2 / 2 3 1" },
  },
  "a ranking in one cell, numbered": {
    text: 'Intern,Preferences\nI1,"1. Tax 2. Audit 3. Risk"\nI2,"1. Audit 2. Risk 3. Tax"\nI3,"1. Risk 2. Tax 3. Audit"',
    means: { columns: "Tax|Audit|Risk", scores: "1 2 3 / 3 1 2 / 2 3 1" },
  },
  "Portuguese: places with least and greatest, and a room": {
    text: "Aluno,1ª opção,2ª opção\nA1,Xadrez,Dança\nA2,Dança,Xadrez\nA3,Xadrez,Dança",
    capacities: "Oficina;Sala;Mínimo;Máximo\nXadrez;12;1;2\nDança;14;1;3",
    means: { most: "/ 2 3", least: "/ 1 1" },
  },
  "Danish: places beside a room number": {
    text: "Elev,Kor,Skak\nE1,3,5\nE2,4,1\nE3,2,4",
    capacities: "Hold;Lokale;Pladser\nKor;104;2\nSkak;211;1",
    means: { most: "/ 2 1" },
  },
  "places, and how many are taken already": {
    text: "Intern,North,South\nI1,3,5\nI2,4,1\nI3,2,4",
    capacities: "Site,Beds,Already taken\nNorth,4,2\nSouth,3,2",
    asks: "capacityColumns",
    options: { capacityColumns: "Beds" },
    means: { most: "/ 4 3" },
  },
  "Romanian: yes and no": {
    text: "Voluntar,Luni,Marți,Miercuri\nV1,da,nu,da\nV2,nu,da,da\nV3,da,da,nu",
    means: { scores: "1 - 1 / - 1 1 / 1 1 -" },
  },
  "stars as marks": {
    text: "Judge,Wine,Cheese,Bread\nJ1,★★★,★,★★\nJ2,★,★★,★★★\nJ3,★★,★★★,★",
    asks: "words",
    options: { words: "★:1,★★:2,★★★:3" },
    means: { scores: "3 1 2 / 1 2 3 / 2 3 1" },
  },
  "a scale with its words": {
    text: "Tutor,Algebra,Essay,Lab\nT1,5 - Love it,1 - No way,3 - Neutral\nT2,3 - Neutral,5 - Love it,1 - No way\nT3,1 - No way,3 - Neutral,5 - Love it",
    means: { scores: "5 1 3 / 3 5 1 / 1 3 5" },
  },
  "marks out of ten": {
    text: "Candidate,Sales,Support,Ops\nC1,7/10,9/10,4/10\nC2,8/10,5/10,6/10\nC3,3/10,6/10,10/10",
    means: { scores: "7 9 4 / 8 5 6 / 3 6 10" },
  },
  "metres and kilometres mixed": {
    text: "Van,Stop A,Stop B\nV1,800 m,1.2 km\nV2,2.5 km,950 m",
    asks: "words",
    options: { words: "800 m:800,1.2 km:1200,2.5 km:2500,950 m:950" },
    means: { scores: "800 1200 / 2500 950" },
  },
  "Russian: minutes as a unit": {
    text: "Курьер;Заказ 1;Заказ 2\nК1;15 мин;40 мин\nК2;25 мин;10 мин",
    means: { scores: "15 40 / 25 10" },
  },
  "swimmers with no time": {
    text: "Swimmer,Year born,Back,Breast,Fly,Free\nS1,2011,35.20,NT,33.10,29.95\nS2,2012,1:01.40,41.77,DQ,31.02\nS3,2011,36.80,39.15,34.60,30.40\nS4,2010,34.05,40.30,35.25,28.70",
    asks: "words",
    options: { words: "NT:never,DQ:never" },
    means: { scores: "35.2 - 33.1 29.95 / 61.4 41.77 - 31.02 / 36.8 39.15 34.6 30.4 / 34.05 40.3 35.25 28.7" },
  },
  "Vietnamese: a row number, and a total": {
    text: "STT,Họ tên,Việc A,Việc B,Việc C,Tổng\n1,T1,4,7,3,14\n2,T2,6,2,8,16\n3,T3,5,9,1,15",
    means: { scores: "4 7 3 / 6 2 8 / 5 9 1" },
  },
  "the best of each row beside it": {
    text: "Driver,Route 1,Route 2,Route 3,Quickest\nD1,42,37,55,37\nD2,31,48,44,31\nD3,52,46,39,39\nD4,45,41,50,41",
    means: { scores: "42 37 55 / 31 48 44 / 52 46 39 / 45 41 50" },
  },
  "hours a week beside the ratings": {
    text: "Assistant,Shifts wanted,Mon,Tue,Wed,Thu\nA1,2,5,3,1,4\nA2,1,2,5,4,1\nA3,1,3,1,5,2",
    means: { scores: "5 3 1 4 / 2 5 4 1 / 3 1 5 2", most: "2 1 1 /" },
  },
  "a telephone number and a postcode": {
    text: "Carer,Mobile,Zip,Client A,Client B,Client C\nK1,5550101234,10115,12,30,22\nK2,5550109876,10243,25,14,31\nK3,5550104455,10999,19,27,11",
    means: { scores: "12 30 22 / 25 14 31 / 19 27 11" },
  },
  "Dutch: a list of routes with a date": {
    text: "Van;Naar;Geldig vanaf;Prijs\nDelft;Gouda;01-02-2026;€ 12,50\nDelft;Breda;01-02-2026;€ 20,00\nEde;Gouda;01-03-2026;€ 17,25\nEde;Breda;01-02-2026;€ 9,75",
    asks: "positions",
    options: { positions: "Van,Naar" },
    means: { rows: "Delft|Ede", scores: "12.5 20 / 17.25 9.75" },
  },
  "a list of routes that repeats each supply and demand": {
    text: "Plant,Market,Freight,Plant supply,Market demand\nP1,M1,4,30,20\nP1,M2,6,30,25\nP2,M1,5,15,20\nP2,M2,3,15,25",
    means: { scores: "4 6 / 5 3", most: "30 15 / 20 25" },
  },
  "a list with each name written once": {
    text: "Teacher,Class,Fit\nT1,5a,3\n,5b,1\nT2,5a,2\n,5b,4",
    means: { rows: "T1|T2", scores: "3 1 / 2 4" },
  },
  "Spanish: two lists of places with beds": {
    text: "Paciente,Latitud,Longitud\nP1,40.0,-3.0\nP2,41.0,-3.0",
    second: "Hospital,Latitud,Longitud,Camas\nH1,40.0,-3.0,2\nH2,42.0,-3.0,1",
    asks: "margins",
    options: { margins: "column" },
    means: { scores: "0 222.39 / 111.19 111.19", most: "/ 2 1" },
  },
  "Hindi: digits of its own script": {
    text: "नाम,काम क,काम ख\nक1,१२,७\nक2,५,१०",
    means: { scores: "12 7 / 5 10" },
  },
  "a dummy column and a big M": {
    text: "Machine,Job 1,Job 2,Dummy\nM1,13,M,0\nM2,15,10,0\nM3,M,7,0",
    asks: "words",
    options: { words: "M:never" },
    means: { scores: "13 - 0 / 15 10 0 / - 7 0" },
  },
};
